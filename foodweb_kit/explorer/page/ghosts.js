// Keeps a panel's curves as values, not as pixels, so that they stay right when the axes change.

const MOST_GHOSTS = 4; // A choice: more would be a tangle.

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

// In a plane the curves are read off the picture, which serves a student's own views too.
function drawnCurves(panel) {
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

function curvesToKeep(panel) {
  const { flat, motions } = panel.chart;
  if (flat) return drawnCurves(panel);
  const orbits = motions.filter((motion) => motion.kind === "orbit");
  return orbits.map((motion) => ({ colour: MARK_INK, points: orbitPoints(motion) }));
}

function makeGhosts(panel) {
  let kept = [];
  let drawnFor = "";
  // A ghost means nothing on axes of other quantities or scales.
  const meaning = () => JSON.stringify(panel.chart.axes.map((axis) => [axis.name, axis.log]));

  function curveMark({ colour, dashed, points }) {
    const places = points.map((point) => panel.chart.place(point).map((x) => x.toFixed(1)));
    const look = { stroke: colour, "stroke-dasharray": dashed ? "4 3" : "none" };
    return svgNode("polyline", { points: places.join(" "), ...look });
  }

  function draw() {
    const { chart } = panel;
    const curves = kept.filter((x) => x.meaning === meaning()).flatMap((x) => x.curves);
    const look = { fill: "none", "stroke-width": 1.5, "stroke-linejoin": "round", opacity: 0.33 };
    const group = svgNode("g", look);
    for (const curve of curves) group.append(curveMark(curve));
    panel.ghosts.replaceChildren(chart.flat ? withinAxes(chart, group) : group);
    drawnFor = chart.outline;
  }

  return {
    keep() {
      kept = [...kept, { meaning: meaning(), curves: curvesToKeep(panel) }].slice(-MOST_GHOSTS);
      draw();
    },
    clear() {
      kept = [];
      draw();
    },
    refresh() {
      if (kept.length && drawnFor !== panel.chart.outline) draw();
    },
  };
}
