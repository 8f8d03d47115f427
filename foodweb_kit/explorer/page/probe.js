// A crosshair that follows the mouse, a finger or the arrow keys, reads values, and picks a place.

// An arrow key moves the crosshair by this share of the axes, or with Shift by the finer one.
// Choices by feel.
const PROBE_STEP = 1 / 40;
const FINE_PROBE_STEP = 1 / 200;

function tipRow({ name, value, colour }) {
  const swatch = htmlNode("i");
  if (colour) swatch.style.background = colour;
  return htmlNode("div", {}, swatch, htmlNode("span", {}, name), htmlNode("b", {}, value));
}

// `pick(across, down)` is null unless the panel takes clicks. Returns a function that reads the
// same place again, for when the frame or the time has changed.
function makeProbe(panel, time, pick, announce) {
  const { node, size } = panel;
  const tip = htmlNode("div", { class: "fw-tip", hidden: "" });
  node.append(tip);
  let spot = null;

  function refresh() {
    if (!spot && tip.hidden && !panel.probe.firstChild) return null;
    const reading = spot && readingAt(panel, spot, time());
    const bare = spot && node.matches(":focus-visible") ? [dotMark(spot, CURVE_DOT, MARK_INK)] : [];
    panel.probe.replaceChildren(...(reading?.marks ?? bare));
    tip.hidden = !reading;
    if (!reading) return null;
    tip.replaceChildren(...reading.rows.map(tipRow));
    // The tip keeps to the top corner away from the pointer, where no finger covers it.
    tip.dataset.side = spot[0] > (panel.chart.left + panel.chart.right) / 2 ? "left" : "right";
    return reading;
  }

  function moveTo(next) {
    spot = next;
    return refresh();
  }

  function spotOf(event) {
    const box = node.getBoundingClientRect();
    const across = (event.clientX - box.left) / box.width;
    return [across * size[0], ((event.clientY - box.top) / box.height) * size[1]];
  }

  function middle() {
    const { left, top, right, bottom } = panel.chart;
    return [(left + right) / 2, (top + bottom) / 2];
  }

  function step([across, down], share) {
    const { left, top, right, bottom } = panel.chart;
    const [x, y] = spot ?? middle();
    const reading = moveTo([
      clamped(x + across * share * (right - left), left, right),
      clamped(y + down * share * (bottom - top), top, bottom),
    ]);
    if (reading) announce(readingsInWords(reading.rows));
  }

  const choose = ([x, y]) => pick?.(x / size[0], y / size[1]);
  node.addEventListener("pointerdown", (event) => moveTo(spotOf(event)));
  node.addEventListener("pointermove", (event) => moveTo(spotOf(event)));
  node.addEventListener("pointercancel", () => moveTo(null));
  node.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") moveTo(null); // A tap's reading outlasts the finger.
  });
  node.addEventListener("click", (event) => choose(spotOf(event)));
  node.addEventListener("blur", () => moveTo(null));
  if (panel.view.turns) return refresh; // There the arrow keys turn the panel.

  node.addEventListener("focus", () => {
    if (!spot && node.matches(":focus-visible")) moveTo(middle());
  });
  node.addEventListener("keydown", (event) => {
    const way = ARROW_WAYS[event.key];
    const plainEnter = event.key === "Enter" && !event.shiftKey && !event.ctrlKey;
    if (way) step(way, event.shiftKey ? FINE_PROBE_STEP : PROBE_STEP);
    else if (plainEnter && spot) choose(spot);
    else if (event.key === "Escape") moveTo(null);
    else return;
    event.preventDefault();
  });
  return refresh;
}
