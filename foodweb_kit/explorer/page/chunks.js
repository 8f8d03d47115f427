// Fetches a recording's frames and unpacks them. chunks.py packs them.

function runningTotals(numbers) {
  let total = 0;
  return numbers.map((number) => (total += number));
}

function curveText(differences) {
  const [xs, ys] = differences.map((row) => runningTotals(runningTotals(row)));
  return xs.map((x, k) => `L${x} ${ys[k]}`).join("");
}

// Gives a function from a frame's position in the chunk to that frame.
async function unpackedChunk(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const { frames, layers, texts, curves } = await inflated(bytes);
  let curve = 0;
  const pieces = texts.map((piece) => piece ?? curveText(curves[curve++]));
  const layer = (name) => layers[name].map((k) => pieces[k]).join("");
  return (position) => {
    const frame = frames[position];
    const panels = frame.panels.map((x) => ({ ...x, back: layer(x.back), front: layer(x.front) }));
    return { ...frame, panels };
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
    // The frame with this number, or undefined if it has yet to be loaded.
    frame: (number) => holding(number).frameAt?.(number - holding(number).first),
    load: (number) => load(holding(number)),
    // One at a time, which leaves room on the link for a chunk that is wanted at once.
    async loadAll() {
      for (const chunk of chunks) await load(chunk).catch(() => {});
    },
  };
}
