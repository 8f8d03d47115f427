// One panel's stack of layers: the frame, the ghosts, the data, and the marks that move.
const POINTS_PER_INCH = 72;

async function decodedImage(svg) {
  const image = new Image();
  image.alt = "";
  image.draggable = false;
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().catch(() => {});
  URL.revokeObjectURL(image.src);
  return image;
}

function parsedLayer(svg) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  return withAttributes(root, { width: "100%", height: "100%" });
}

// `width` and `height` are in inches. Places in the panel are in points from its top left corner.
function makeLayers(view, width, height) {
  const size = [width * POINTS_PER_INCH, height * POINTS_PER_INCH];
  const sheet = (name) => svgNode("svg", { class: name, viewBox: `0 0 ${size.join(" ")}` });
  // The data layer goes straight into the page, which is quicker than decoding an image. A
  // shadow root keeps its ids and styles to itself.
  const front = htmlNode("div", { class: "fw-front" });
  const data = front.attachShadow({ mode: "open" });
  const ghosts = sheet("fw-ghosts");
  const marks = sheet("fw-marks");
  const probe = sheet("fw-probe");
  const back = htmlNode("img", { alt: "" });
  const stack = htmlNode("div", { class: "fw-layers" }, back, ghosts, front, marks, probe);
  const node = htmlNode("div", { class: "fw-panel", "data-view": view.name, tabindex: 0 }, stack);
  // A screen reader passes the arrow keys on to an application, but not to an image.
  node.setAttribute("role", view.sets || view.turns ? "application" : "img");
  node.style.aspectRatio = `${width} / ${height}`;

  const shown = { back: "", front: "" };
  const panel = { view, size, node, data, ghosts, marks, probe, chart: readGuide({}, size) };

  // Decodes a frame's part for this panel, and gives a function that puts it on show at once.
  panel.prepare = async (part) => {
    const image = part.back && part.back !== shown.back ? await decodedImage(part.back) : null;
    return () => {
      if (image) {
        stack.firstChild.replaceWith(image);
        shown.back = part.back;
      }
      if (part.front && part.front !== shown.front) {
        data.replaceChildren(parsedLayer(part.front));
        shown.front = part.front;
      }
      node.setAttribute("aria-label", part.label);
      panel.chart = readGuide(part.guide ?? {}, size);
    };
  };

  // The SVG text of what is on show, from back to front.
  panel.texts = () => {
    const layers = [ghosts, data.firstChild, marks].filter(Boolean);
    const texts = layers.map((layer) => new XMLSerializer().serializeToString(layer));
    return [shown.back, ...texts].filter(Boolean);
  };
  return panel;
}
