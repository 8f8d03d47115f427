// What a place in a panel reads: `{marks, rows}`, or null where there is nothing to read.

// A pointer catches a disc or a curve from this many points away: about half a fingertip.
const CATCH_DISTANCE = 16;

function readingAt(panel, spot, time) {
  const { chart } = panel;
  const ofKind = (kind) => chart.motions.filter((motion) => motion.kind === kind);
  const [discs] = ofKind("discs");
  if (discs) return discReading(chart, discs, spot, time);
  if (!chart.flat) return ofKind("orbit").map((x) => orbitReading(chart, x, spot))[0] ?? null;
  if (!chart.holds(spot)) return null;
  return seriesReading(chart, ofKind("series"), spot) ?? placeReading(chart, onCurve(panel, spot));
}

// The place on a curve just above or below `spot`, or else `spot` itself. Where a click uses the
// height, the reading must be what a click would give. A phase line always reads its rate.
function onCurve(panel, spot) {
  const { chart, view } = panel;
  if (view.sets > 1) return spot;
  const phaseLine = view.name === "phase";
  const curves = drawnCurves(panel);
  const [x] = chart.point(spot);
  // The phase line itself is drawn first, and then the rate.
  const heights = (phaseLine ? curves.slice(1) : curves).flatMap((curve) => heightsOver(curve, x));
  const places = heights.map((y) => chart.place([x, y]));
  const { index, distance } = nearestPlace(places, spot);
  return distance < (phaseLine ? Infinity : CATCH_DISTANCE) ? places[index] : spot;
}

function placeReading(chart, spot) {
  const point = chart.point(spot);
  const row = (axis, k) => ({ name: axis.name, value: axisReading(point[k], axis) });
  const rows = chart.axes.map(row);
  const marks = [
    lineMark([chart.left, spot[1]], [chart.right, spot[1]]),
    lineMark([spot[0], chart.top], [spot[0], chart.bottom]),
  ];
  return { marks: [withinAxes(chart, ...marks)], rows };
}

function seriesReading(chart, motions, spot) {
  const [x] = chart.point(spot);
  const rows = [];
  const marks = [];
  for (const motion of motions) {
    const values = motion.at(x - motion.shift) ?? [];
    rows.push(...motionReadings(chart, motion, values));
    marks.push(...motionMarks(chart, motion, x - motion.shift));
  }
  if (!rows.length) return null;
  const [axis] = chart.axes;
  return { marks, rows: [{ name: axis.name, value: axisReading(x, axis) }, ...rows] };
}

// The index of the place that is nearest to `spot`, and its distance.
function nearestPlace(places, spot) {
  const distances = places.map(([x, y]) => Math.hypot(x - spot[0], y - spot[1]));
  const distance = Math.min(...distances);
  return { index: distances.indexOf(distance), distance };
}

function orbitPoints(motion) {
  const { times, columns } = motion.samples();
  return times.map((_, i) => columns.map((column) => column[i]));
}

function orbitReading(chart, motion, spot) {
  const points = orbitPoints(motion);
  const { index, distance } = nearestPlace(points.map(chart.place), spot);
  if (distance > CATCH_DISTANCE) return null;
  const value = roundedReading(motion.samples().times[index], motion.t.high - motion.t.low);
  return {
    marks: [dotMark(chart.place(points[index]), CURVE_DOT, MARK_INK)],
    rows: [{ name: "time", value }, ...motionReadings(chart, motion, points[index])],
  };
}

function discReading(chart, motion, spot, time) {
  const { index, distance } = nearestPlace(motion.discs.map((disc) => disc.centre), spot);
  const values = motion.at(time ?? motion.end);
  if (!values) return null;
  const disc = motion.discs[index];
  const radius = discRadius(disc, values[index]);
  if (distance > radius + CATCH_DISTANCE) return null;
  const ring = dotMark(disc.centre, radius + 2, "none");
  ring.setAttribute("stroke", MARK_INK);
  return { marks: [ring], rows: [motionReadings(chart, motion, values)[index]] };
}

function readingsInWords(rows) {
  return rows.map((row) => `${row.name} ${row.value}`).join(", ");
}
