// Shows the panels' SVG layers and reports clicks. A frame appears whole or not at all, and
// frames that arrive while one is being decoded are dropped in favour of the newest.
async function decoded(svg) {
  const image = new Image();
  image.alt = "";
  image.draggable = false;
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().catch(() => {});
  URL.revokeObjectURL(image.src);
  return image;
}

function parsed(svg) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  root.setAttribute("width", "100%");
  root.setAttribute("height", "100%");
  return root;
}

// An arrow key turns a panel as much as a drag of this share of its width: ten degrees of spin.
const KEY_TURN = 1 / 24;

// Dragging, or the arrow keys, turn a 3-D panel. Moves add up while the kernel draws the last.
function makeTurnable(panel, index, actions) {
  let across = 0;
  let down = 0;
  let waiting = false;
  function turn(x, y) {
    across += x;
    down += y;
    if (waiting || !(across || down)) return;
    actions.turn({ panel: index, across, down }).then(() => {
      waiting = false;
      turn(0, 0);
    });
    across = 0;
    down = 0;
    waiting = true;
  }
  panel.classList.add("fw-turns");
  panel.title = "Drag to turn";
  panel.tabIndex = 0;
  panel.dataset.lmSuppressShortcuts = "true";
  panel.addEventListener("pointerdown", (event) => panel.setPointerCapture(event.pointerId));
  panel.addEventListener("pointermove", (event) => {
    if (!panel.hasPointerCapture(event.pointerId)) return;
    turn(event.movementX / panel.clientWidth, event.movementY / panel.clientWidth);
  });
  panel.addEventListener("keydown", (event) => {
    const keys = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    if (!keys[event.key]) return;
    event.preventDefault();
    turn(...keys[event.key].map((way) => way * KEY_TURN));
  });
}

// Fills `el` with the panels. It knows nothing of Jupyter: `actions.pick` is told of clicks, and
// `actions.turn` of drags, for which it gives a promise. Returns `show(frame)`.
function makePlayer(el, arrangement, actions) {
  el.classList.add("fw-picture");
  const { columns, width, height, views } = arrangement;
  // A custom property, because ipywidgets resets the element's own grid styles.
  el.style.setProperty("--fw-columns", `repeat(${columns}, minmax(0, ${width}in))`);
  const panels = views.map((view, index) => {
    const panel = document.createElement("div");
    panel.className = "fw-panel";
    panel.dataset.view = view.name;
    panel.setAttribute("role", "img");
    panel.style.aspectRatio = `${width} / ${height}`;
    // The data layer goes straight into the page, which is quicker than decoding an image. A
    // shadow root keeps its ids and styles to itself.
    const front = document.createElement("div");
    front.attachShadow({ mode: "open" });
    panel.append(new Image(), front);
    if (view.clickable) {
      panel.style.cursor = "crosshair";
      panel.addEventListener("click", (event) => {
        const box = panel.getBoundingClientRect();
        const across = (event.clientX - box.left) / box.width;
        actions.pick({ panel: index, across, down: (event.clientY - box.top) / box.height });
      });
    }
    if (view.turns) makeTurnable(panel, index, actions);
    el.append(panel);
    return panel;
  });

  const shown = panels.map(() => []);
  let frames = 0;
  let busy = false;
  let stale = false;
  let latest = null;
  async function show(frame) {
    latest = frame;
    stale = true;
    if (busy) return;
    busy = true;
    await null; // One message changes several values; wait for them all.
    while (stale) {
      stale = false;
      const layers = ["back", "front"].map((depth) => latest.panels.map((x) => x[depth]));
      const labels = latest.panels.map((x) => x.label);
      const changes = panels.flatMap((panel, i) =>
        layers.map(async (layer, depth) => {
          if (!layer[i] || layer[i] === shown[i][depth]) return () => {};
          shown[i][depth] = layer[i];
          if (depth) return () => panel.children[1].shadowRoot.replaceChildren(parsed(layer[i]));
          const image = await decoded(layer[i]);
          return () => panel.children[0].replaceWith(image);
        }),
      );
      for (const apply of await Promise.all(changes)) apply();
      labels.forEach((text, i) => panels[i].setAttribute("aria-label", text));
      el.dataset.frame = ++frames;
    }
    busy = false;
  }
  return { show };
}
