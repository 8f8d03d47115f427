// The curves of a flat panel, read off its picture. That serves a student's own views too.

// A stroke shorter than this many points is not a curve. The flow's arrows have shafts of 9.
const SHORTEST_CURVE = 12;

const UNPAINTED = /^none$|^rgba\(.*, 0\)$/;

// The pieces of an SVG path of straight steps, each a list of places in the panel.
function pathPieces(path, panel) {
  const toPanel = panel.marks.getScreenCTM().inverse().multiply(path.getScreenCTM());
  const pieces = path.getAttribute("d").split("M").slice(1);
  return pieces.map((piece) =>
    piece.split("L").map((pair) => {
      const [x, y] = pair.trim().split(/\s+/).map(Number);
      const spot = new DOMPoint(x, y).matrixTransform(toPanel);
      return [spot.x, spot.y];
    }),
  );
}

function isCurve(piece) {
  const steps = piece.slice(1).map(([x, y], i) => Math.hypot(x - piece[i][0], y - piece[i][1]));
  return steps.reduce((sum, step) => sum + step, 0) > SHORTEST_CURVE;
}

function curvesInPicture(panel) {
  return [...panel.data.querySelectorAll("path[d]")].flatMap((path) => {
    const { fill, stroke, strokeDasharray } = getComputedStyle(path);
    const straight = !/[^ML\d\s.-]/.test(path.getAttribute("d"));
    const aside = path.closest(`defs, [id^="legend"], ${DRAWN_MOMENT}`);
    if (aside || !straight || !UNPAINTED.test(fill) || UNPAINTED.test(stroke)) return [];
    const pieces = pathPieces(path, panel).filter(isCurve);
    const dashed = strokeDasharray !== "none";
    return pieces.map((piece) => ({ colour: stroke, dashed, points: piece.map(panel.chart.point) }));
  });
}

// Each curve's colour, whether it is dashed, and its points as values. They are read once a frame.
function drawnCurves(panel) {
  panel.chart.curves ??= curvesInPicture(panel);
  return panel.chart.curves;
}

// The heights at which a curve passes over `x`.
function heightsOver({ points }, x) {
  return points.slice(1).flatMap(([x2, y2], i) => {
    const [x1, y1] = points[i];
    const share = (x - x1) / (x2 - x1);
    return share >= 0 && share <= 1 ? [y1 + share * (y2 - y1)] : [];
  });
}
