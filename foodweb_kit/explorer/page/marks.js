// Draws a panel's moving parts at one time, and says what they read.

// The colours of figures/style.py, so that these marks match those that Matplotlib draws.
const MARK_INK = "#222222";
const MARK_ORANGE = "#E69F00";

// Radii in points, chosen by eye: the orbit's dot must stand out among the equilibria.
const CURVE_DOT = 3.2;
const ORBIT_DOT = 5;
const LEAST_DISC = 0.7; // so that a rare population is not taken for an absent one

const DIGIT_WIDTH = 0.64; // of the size of type, in Matplotlib's usual font

// What Matplotlib drew for one moment. The ids are from figures/motion.py and figures/discs.py.
const DRAWN_MOMENT = '[id="fw-moment"], [id^="disc-"], [id^="density-"]';

function dotMark([cx, cy], r, fill) {
  return svgNode("circle", { cx, cy, r, fill, stroke: "white", "stroke-width": 1 });
}

function lineMark([x1, y1], [x2, y2]) {
  return svgNode("line", { x1, y1, x2, y2, stroke: MARK_INK, "stroke-width": 0.8 });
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
  if (chart.flat && !chart.holds(spot)) return [];
  return [withAttributes(dotMark(spot, ORBIT_DOT, MARK_ORANGE), { class: "fw-traveller" })];
}

function discRadius(disc, density) {
  return Math.max(disc.radius * Math.sqrt(Math.max(density, 0)), LEAST_DISC);
}

// A density goes beside its disc in a web. In a landscape it goes on the disc if it fits there,
// and otherwise just beneath.
function densityMark({ centre: [x, y], label }, radius, reading) {
  const words = label.prefix + reading.value;
  const fits = 2 * radius >= DIGIT_WIDTH * label.size * words.length;
  let place = { x, y: fits ? y : y + radius + 0.7 * label.size, "text-anchor": "middle" };
  if ("drop" in label) place = { x: x + Math.max(radius, label.size) + 4, y: y + label.drop };
  const type = { "font-size": label.size, "font-family": "DejaVu Sans, sans-serif" };
  const halo = { stroke: "white", "stroke-width": 2.5, "stroke-linejoin": "round" };
  const look = { fill: MARK_INK, "paint-order": "stroke", "dominant-baseline": "central" };
  return svgNode("text", { ...place, ...type, ...halo, ...look }, words);
}

function discMarks(chart, motion, values) {
  const readings = motionReadings(chart, motion, values);
  const circles = [];
  const labels = [];
  motion.discs.forEach((disc, k) => {
    const [cx, cy] = disc.centre;
    const r = discRadius(disc, values[k]);
    if (values[k] > 0) circles.push(svgNode("circle", { cx, cy, r, fill: motion.colours[k] }));
    if (disc.label) labels.push(densityMark(disc, r, readings[k]));
  });
  return [...circles, ...labels];
}

const MARKS_BY_KIND = { series: seriesMarks, orbit: orbitMarks, discs: discMarks };

function motionMarks(chart, motion, time) {
  const values = motion.at(time);
  return values ? MARKS_BY_KIND[motion.kind](chart, motion, values, time) : [];
}

function columnReading(chart, motion, k, value) {
  const { low, high } = motion.columns[k];
  const reach = Math.max(high, -low);
  if (motion.kind === "discs") return roundedReading(value, reach * motion.slack);
  const axis = chart.axes[motion.kind === "series" ? 1 : k];
  const [least, most] = [Math.min(...axis.ends), Math.max(...axis.ends)];
  const span = most - least;
  // The samples are cut off a whole axis beyond each end.
  if (value < least - span / 2 || value > most + span / 2) return "off the scale";
  if (axis.log) return axisReading(value, axis);
  // A rare species lies flat along the axis, but its samples still hold its own range.
  return roundedReading(value, Math.min(reach, span) * motion.slack);
}

// The name, colour and value in words of each of a motion's columns.
function motionReadings(chart, motion, values) {
  return values.map((value, k) => ({
    name: motion.names[k],
    colour: motion.colours[k],
    value: columnReading(chart, motion, k, value),
  }));
}

// Shows a panel at `time`, which is null until the clock has moved. If the frame was drawn for
// that very time, its own marks are more exact, so they stay.
function showMoment(panel, time, asDrawn) {
  const { chart } = panel;
  const drawn = panel.data.querySelectorAll(DRAWN_MOMENT);
  const wanted = time !== null && !(asDrawn && drawn.length);
  const moving = wanted ? chart.motions.filter((motion) => motion.at(time)) : [];
  panel.marks.replaceChildren(...moving.flatMap((motion) => motionMarks(chart, motion, time)));
  for (const mark of drawn) mark.style.display = moving.length ? "none" : "";
}
