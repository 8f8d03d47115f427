// Watches the ipywidgets around the picture `el`, and keeps their words in step with it.

const SLIDER_ROWS = ".fw-controls .widget-slider";
const PANELS_SEEN = ".fw-panel";
const APPROACHES = ["pointerover", "pointerdown", "focusin", "keydown"];

// Calls `hand.near({ slider, node })` or `hand.near({ panel, node })` when one is pointed at or
// focused, and `hand.slid(slider, position)` as a handle moves. Returns a function that stops it.
function watchHandles(el, hand) {
  const positions = new WeakMap(); // by noUiSlider, the library that draws an ipywidgets slider

  function listen(track, slider) {
    if (!positions.has(track)) {
      track.on("slide", () => {
        const position = track.get(true);
        if (position !== positions.get(track)) hand.slid(slider, position);
        positions.set(track, position);
      });
    }
    positions.set(track, track.get(true));
  }

  // `el` is not yet in its explorer when this starts, so the whole document is listened to.
  function approach({ target }) {
    const explorer = el.closest(".fw-explorer");
    if (!explorer?.contains(target)) return;
    const node = target.closest(`${SLIDER_ROWS}, ${PANELS_SEEN}`);
    const track = node?.querySelector(".noUi-target")?.noUiSlider;
    if (track) {
      const slider = [...explorer.querySelectorAll(SLIDER_ROWS)].indexOf(node);
      listen(track, slider);
      hand.near({ slider, node });
    } else if (node) {
      hand.near({ panel: [...el.querySelectorAll(PANELS_SEEN)].indexOf(node), node });
    }
  }

  for (const type of APPROACHES) document.addEventListener(type, approach, true);
  return () => APPROACHES.forEach((type) => document.removeEventListener(type, approach, true));
}

function isInHand(node) {
  return node.matches(":hover, :focus-within") || node.querySelector(".noUi-active") !== null;
}

function wordsIn(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

// A frame's summary, or its error, in which names stand between backticks.
function readingOf({ summary, error }) {
  if (!error) return wordsIn("b", summary);
  const node = document.createElement("span");
  node.className = "fw-error";
  node.append(...error.split(/`([^`]+)`/).map((x, i) => (i % 2 ? wordsIn("code", x) : x)));
  return node;
}

// Writes a frame's summary and code, and the `values` of its sliders, over the kernel's own.
function writeWords(el, frame, values) {
  const explorer = el.closest(".fw-explorer");
  if (!explorer) return;
  const lines = { ".fw-reading": readingOf(frame), ".fw-code": wordsIn("code", frame.code) };
  for (const [name, node] of Object.entries(lines)) {
    const line = explorer.querySelector(`${name} .widget-html-content`);
    if (line && line.textContent !== node.textContent) line.replaceChildren(node);
  }
  explorer.querySelectorAll(SLIDER_ROWS).forEach((row, slider) => {
    const box = row.parentElement.querySelector("input");
    const typing = box === document.activeElement;
    if (box && !typing && Number(box.value) !== values[slider]) box.value = values[slider];
  });
}
