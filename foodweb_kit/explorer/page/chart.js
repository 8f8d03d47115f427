// Reads a panel's guide (see guides.py): where values lie in the panel, and what they are at any
// time. On a logarithmic axis, every value here is a base-10 logarithm.

const PACKED_TOP = 65535; // the largest 16-bit number

// A reading is rounded to the power of ten just below this share of its range. The samples are
// good to 0.4% of that, so the last digit may be out by a little, and another would mean nothing.
const READING_SHARE = 0.02;

// A logarithmic reading is written in full from 0.001 to 10000, as the ticks are.
const PLAIN_POWERS = [-3, 4];

function unpackedColumn({ low, high, steps }) {
  const bytes = Uint8Array.from(atob(steps), (letter) => letter.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const value = (_, i) => low + ((high - low) * view.getUint16(2 * i, true)) / PACKED_TOP;
  return Array.from({ length: bytes.length / 2 }, value);
}

// Adds `samples()`, and `at(time)`, which is null outside the run. Most frames of a drag are
// never played, so samples are unpacked on first use.
function readMotion(motion) {
  let unpacked = null;
  function samples() {
    unpacked ??= { times: unpackedColumn(motion.t), columns: motion.columns.map(unpackedColumn) };
    return unpacked;
  }
  function at(time) {
    if (time < motion.t.low || time > motion.t.high) return null;
    const { times, columns } = samples();
    const found = times.findIndex((t) => t > time);
    if (found < 1) return columns.map((column) => column.at(found));
    const share = (time - times[found - 1]) / (times[found] - times[found - 1]);
    return columns.map((column) => column[found - 1] + share * (column[found] - column[found - 1]));
  }
  return { ...motion, samples, at };
}

function roundedReading(value, span) {
  const power = Math.floor(Math.log10(Math.abs(span) * READING_SHARE));
  if (!Number.isFinite(power)) return String(value);
  const rounded = Math.round(value / 10 ** power) * 10 ** power || 0;
  const plain = Math.abs(power) <= 6;
  const text = plain ? rounded.toFixed(Math.max(-power, 0)) : rounded.toPrecision(3);
  return text.replace(/^-/, "−");
}

function axisReading(value, axis) {
  if (!axis.log) return roundedReading(value, axis.ends[1] - axis.ends[0]);
  const plain = value >= PLAIN_POWERS[0] && value <= PLAIN_POWERS[1];
  return plain ? String(Number((10 ** value).toPrecision(2))) : (10 ** value).toExponential(1);
}

function readGuide(guide, size) {
  const { box, axes = [], projection, now = null } = guide;
  const [left, top, right, bottom] = box ?? [0, 0, ...size];
  const edges = [[left, right], [bottom, top]];
  const rescaled = (x, [a, b], [c, d]) => c + ((x - a) / (b - a)) * (d - c);

  // The place in the panel of a point with one value for each axis.
  function place(point) {
    if (!projection) return axes.map((axis, k) => rescaled(point[k], axis.ends, edges[k]));
    const product = (row) => point.reduce((sum, x, k) => sum + x * row[k], row[3]);
    const [x, y, depth] = projection.map(product);
    return [x / depth, y / depth];
  }

  return {
    axes,
    now,
    left,
    top,
    right,
    bottom,
    flat: axes.length === 2,
    outline: JSON.stringify([box, axes, projection]), // all that decides where a value is drawn
    motions: (guide.motions ?? []).map(readMotion),
    place,
    point: (spot) => axes.map((axis, k) => rescaled(spot[k], edges[k], axis.ends)),
    holds: ([x, y]) => x >= left && x <= right && y >= top && y <= bottom,
  };
}

// An SVG group that shows only what falls within the axes, in the panel's own coordinates.
function withinAxes(chart, ...children) {
  const [x, y] = [chart.left, chart.top];
  const [width, height] = [chart.right - x, chart.bottom - y];
  const viewBox = `${x} ${y} ${width} ${height}`;
  return svgNode("svg", { x, y, width, height, viewBox }, ...children);
}
