// Fetches a recording's frames and unpacks them. chunks.py packs them.

function runningTotals(numbers) {
  let total = 0;
  return numbers.map((number) => (total += number));
}

// The rows that number_rows.py stored. `index` has the length of each, and its way.
function numberRows(index, bytes) {
  const count = bytes.length / 4;
  const numbers = new Int32Array(count).map((_, i) => {
    const unsigned = [3, 2, 1, 0].reduce((sum, k) => 256 * sum + bytes[k * count + i], 0);
    return unsigned % 2 ? -(unsigned + 1) / 2 : unsigned / 2;
  });
  const ends = runningTotals(index.map(([length]) => length));
  return index.map(([length, way], k) => {
    const row = numbers.subarray(ends[k] - length, ends[k]);
    for (const reach of way) {
      for (let i = reach; i < length; i++) row[i] += row[i - reach];
    }
    return row;
  });
}

function pieceText(piece, rows) {
  if (typeof piece === "string") return piece;
  const [letters, x, y] = piece;
  return Array.from(letters, (letter, k) => `${letter}${rows[x][k]} ${rows[y][k]}`).join("");
}

// A copy of a guide, with its samples as samples.py packed them.
function withSamples(guide, rows) {
  const twoBytes = (step) => String.fromCharCode(step % 256, step >> 8);
  const packed = (row) => btoa(Array.from(row, twoBytes).join(""));
  return JSON.parse(JSON.stringify(guide), (key, x) => (key === "steps" ? packed(rows[x]) : x));
}

// Gives a function from a frame's position in the chunk to that frame.
async function unpackedChunk(text) {
  const squeezed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const bytes = new Uint8Array(await inflated(squeezed).arrayBuffer());
  const lineEnd = bytes.indexOf("\n".charCodeAt(0));
  const contents = JSON.parse(new TextDecoder().decode(bytes.subarray(0, lineEnd)));
  const rows = numberRows(contents.rows, bytes.subarray(lineEnd + 1));
  const layer = (name) =>
    contents.layers[name].map((k) => pieceText(contents.pieces[k], rows)).join("");
  const whole = (panel) => ({
    ...panel,
    back: layer(panel.back),
    front: layer(panel.front),
    guide: withSamples(panel.guide, rows),
  });
  return (position) => {
    const frame = contents.frames[position];
    return { ...frame, panels: frame.panels.map(whole) };
  };
}

// A page opened from a disk may not fetch a file, but it may run one as a script.
function runScript(src) {
  const script = htmlNode("script", { src });
  return new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = reject;
    document.head.append(script);
  }).finally(() => script.remove());
}

// `listed` has the name of each chunk and the number of frames in it.
function makeShelf(stem, listed) {
  const ends = runningTotals(listed.map(([, count]) => count));
  const chunks = listed.map(([name, count], k) => ({ name, first: ends[k] - count }));
  const holding = (number) => chunks.findLast((chunk) => chunk.first <= number);

  async function bring(chunk) {
    if (!window.fwChunks?.[chunk.name]) await runScript(`${stem}-${chunk.name}.js`);
    chunk.frameAt = await unpackedChunk(window.fwChunks[chunk.name]);
  }

  // A chunk that fails is tried again when it is next wanted.
  function load(chunk) {
    chunk.loading ??= bring(chunk).catch((error) => {
      chunk.loading = null;
      throw error;
    });
    return chunk.loading;
  }

  return {
    has: (number) => Boolean(holding(number).frameAt),
    frame: (number) => holding(number).frameAt(number - holding(number).first),
    load: (number) => load(holding(number)),
    // One at a time, which leaves room on the link for a chunk that is wanted at once.
    async loadAll() {
      for (const chunk of chunks) await load(chunk).catch(() => {});
    },
  };
}
