// What a student takes away: the picture as a PNG file, and the line of code.

const PNG_PIXELS_PER_POINT = 3; // 216 to the inch, which is enough to print

// The caption's type, its lines and the margin round it, in points.
const CAPTION_FONT = "10px sans-serif";
const CAPTION_LINE = 14;
const CAPTION_MARGIN = 10;

function captionLines(caption, width) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = CAPTION_FONT;
  const lines = [];
  for (const word of caption.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && pen.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

// The panels as they are on show, but always on white and in their full rows.
async function pictureCanvas(panels, columns, caption) {
  const [width, height] = panels[0].size;
  const stacks = panels.map((panel) => Promise.all(panel.texts().map(decodedImage)));
  const lines = captionLines(caption, columns * width - 2 * CAPTION_MARGIN);
  const foot = Math.ceil(panels.length / columns) * height;
  const captionHeight = lines.length ? lines.length * CAPTION_LINE + CAPTION_MARGIN : 0;
  const canvas = document.createElement("canvas");
  canvas.width = Math.round(columns * width * PNG_PIXELS_PER_POINT);
  canvas.height = Math.round((foot + captionHeight) * PNG_PIXELS_PER_POINT);
  const pen = canvas.getContext("2d");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(PNG_PIXELS_PER_POINT, PNG_PIXELS_PER_POINT);
  (await Promise.all(stacks)).forEach((images, i) => {
    const corner = [(i % columns) * width, Math.floor(i / columns) * height];
    for (const image of images) pen.drawImage(image, ...corner, width, height);
  });
  pen.fillStyle = MARK_INK;
  pen.font = CAPTION_FONT;
  lines.forEach((line, i) => pen.fillText(line, CAPTION_MARGIN, foot + (i + 1) * CAPTION_LINE));
  return canvas;
}

async function savePicture(panels, columns, caption) {
  const canvas = await pictureCanvas(panels, columns, caption);
  htmlNode("a", { href: canvas.toDataURL("image/png"), download: "explorer.png" }).click();
}

// Says whether it worked. A page served over plain HTTP has no `navigator.clipboard`.
async function copyText(text, parent) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const focused = document.activeElement;
    const box = htmlNode("textarea", { class: "fw-unseen", readonly: "" }, text);
    parent.append(box);
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    focused?.focus();
    return copied;
  }
}
