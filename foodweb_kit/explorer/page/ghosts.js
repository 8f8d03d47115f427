// Keeps a panel's curves as values, not as pixels, so that they stay right when the axes change.

const MOST_GHOSTS = 4; // A choice: more would be a tangle.

// A straight stroke shorter than this many points is an arrow of the flow, and not a curve. The
// arrows are set about 20 points apart.
const SHORTEST_CURVE = 24;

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
  const [first, last] = [piece[0], piece.at(-1)];
  return piece.length > 2 || Math.hypot(last[0] - first[0], last[1] - first[1]) > SHORTEST_CURVE;
}

// In a plane the curves are read off the picture, which serves a student's own views too.
function drawnCurves(panel) {
  return [...panel.data.querySelectorAll("path[d]")].flatMap((path) => {
    const { fill, stroke } = getComputedStyle(path);
    const straight = !/[^ML\d\s.-]/.test(path.getAttribute("d"));
    const aside = path.closest('defs, [id^="legend"], [id^="fw-moment"]');
    if (aside || !straight || !UNPAINTED.test(fill) || UNPAINTED.test(stroke)) return [];
    const pieces = pathPieces(path, panel).filter(isCurve);
    return pieces.map((piece) => ({ colour: stroke, points: piece.map(panel.chart.point) }));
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

  function curveMark({ colour, points }) {
    const places = points.map((point) => panel.chart.place(point).map((x) => x.toFixed(1)));
    return svgNode("polyline", { points: places.join(" "), stroke: colour });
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
