// Keeps a panel's curves as values, not as pixels, so that they stay right when the axes change.

const MOST_GHOSTS = 4; // A choice: more would be a tangle.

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
