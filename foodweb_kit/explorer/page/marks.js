// Draws a panel's moving parts at one time, and says what they read.

// The colours of figures/style.py, so that these marks match those that Matplotlib draws.
const MARK_INK = "#222222";
const MARK_ORANGE = "#E69F00";

// Radii in points, chosen by eye: the orbit's dot must stand out among the equilibria.
const CURVE_DOT = 3.2;
const ORBIT_DOT = 5;

function dotMark([cx, cy], r, fill) {
  return svgNode("circle", { cx, cy, r, fill, stroke: "white", "stroke-width": 1 });
}

function lineMark([x1, y1], [x2, y2], look = {}) {
  return svgNode("line", { x1, y1, x2, y2, stroke: MARK_INK, "stroke-width": 0.8, ...look });
}

function seriesMarks(chart, motion, values, time) {
  const [x] = chart.place([time + motion.shift, 0]);
  const dots = values.map((value, k) => {
    const spot = chart.place([time + motion.shift, value]);
    return chart.holds(spot) ? [dotMark(spot, CURVE_DOT, motion.colours[k])] : [];
  });
  return [withinAxes(chart, lineMark([x, chart.top], [x, chart.bottom])), ...dots.flat()];
}

function orbitMarks(chart, motion, values) {
  const onPhaseLine = values.length === 1;
  const spot = chart.place(onPhaseLine ? [values[0], 0] : values);
  return chart.flat && !chart.holds(spot) ? [] : [dotMark(spot, ORBIT_DOT, MARK_ORANGE)];
}

function discMarks(chart, motion, values) {
  return motion.discs.flatMap((disc, k) => {
    const radius = disc.radius * Math.sqrt(Math.max(values[k], 0));
    const colour = motion.colours[k];
    const mark = dotMark(disc.centre, Math.max(radius, disc.least), colour);
    if (radius < disc.vanished) withAttributes(mark, { fill: "white", stroke: colour });
    if (!disc.label) return [mark];
    const { words, ...look } = disc.label;
    const text = words + motionReadings(chart, motion, values, k)[0].value;
    return [mark, svgNode("text", { "font-family": "DejaVu Sans, sans-serif", ...look }, text)];
  });
}

const MARKS_BY_KIND = { series: seriesMarks, orbit: orbitMarks, discs: discMarks };

function motionMarks(chart, motion, time) {
  const values = motion.at(time);
  return values ? MARKS_BY_KIND[motion.kind](chart, motion, values, time) : [];
}

// The name, colour and value in words of each of a motion's columns, or of the column `only`.
function motionReadings(chart, motion, values, only = null) {
  return (only === null ? [...values.keys()] : [only]).map((k) => {
    const { low, high } = motion.columns[k];
    let axis = chart.axes[motion.kind === "series" ? 1 : k];
    if (motion.kind === "discs") axis = { ends: [Math.min(low, 0), high] };
    // A rare species lies flat along a linear axis, but its samples still hold its own range.
    else if (!axis.log) axis = { ends: [0, Math.min(Math.max(high, -low), spanOf(axis))] };
    return { name: motion.names[k], colour: motion.colours[k], value: axisReading(values[k], axis) };
  });
}

function spanOf(axis) {
  return Math.abs(axis.ends[1] - axis.ends[0]);
}

// Shows a panel at `time` in place of the time at which it was drawn; or as drawn, given null.
function showMoment(panel, time) {
  const { chart } = panel;
  const marks = time === null ? [] : chart.motions.flatMap((x) => motionMarks(chart, x, time));
  panel.marks.replaceChildren(...marks);
  const replaced = time !== null && chart.motions.length > 0;
  for (const drawn of panel.data.querySelectorAll('[id^="fw-moment"]')) {
    drawn.style.display = replaced ? "none" : "";
  }
}
