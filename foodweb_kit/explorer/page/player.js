// Shows frames, and joins the panels to the tools. A frame appears whole or not at all, and
// frames that arrive while one is being decoded are dropped in favour of the newest.

const MOST_IN_ROW = 3; // Readings beside the scrubber. A choice: more would not fit.

// The first and last times of the panels' runs, or null if nothing moves.
function spanOfTime(panels) {
  const motions = panels.flatMap((panel) => panel.chart.motions);
  if (!motions.length) return null;
  const low = Math.min(...motions.map((motion) => motion.t.low));
  const high = Math.max(...motions.map((motion) => motion.t.high));
  const backwards = motions[0].end === motions[0].t.low;
  return backwards ? [high, low] : [low, high];
}

function readingsAtTime(panels, time) {
  for (const { chart } of panels) {
    for (const motion of chart.motions) {
      const values = motion.at(time);
      if (values?.length && values.length <= MOST_IN_ROW) {
        return readingsInWords(motionReadings(chart, motion, values));
      }
    }
  }
  return "";
}

// Fills `el` with the panels and their tools, and returns `show(frame)`. It knows nothing of
// Jupyter. Each action is optional: `pick` is told of clicks, `turn` of drags, for which it gives
// a promise, and `setTime` of where the clock has stopped, if frames are drawn for a time.
function makePlayer(el, arrangement, actions) {
  const { columns, width, height, views, times } = arrangement;
  const panels = views.map((view) => makeLayers(view, width, height));
  const ghosts = panels.map(makeGhosts);
  const clock = makeClock(showTime, (time) => actions.setTime?.(time));
  let onShow = {};
  const tools = makeTools(clock, {
    keep: () => ghosts.forEach((ghost) => ghost.keep()),
    clear: () => ghosts.forEach((ghost) => ghost.clear()),
    save: () => savePicture(panels, columns, caption()),
    code: () => onShow.code ?? codeOnPage(),
  });
  const probes = panels.map(wire);

  el.classList.add("fw-picture");
  el.style.setProperty("--fw-columns", columns);
  el.dataset.columns = columns;
  el.style.setProperty("--fw-width", `${width}in`);
  el.dataset.lmSuppressShortcuts = "true"; // A notebook would take the arrow keys and Enter.
  const grid = htmlNode("div", { class: "fw-panels" }, ...panels.map((panel) => panel.node));
  el.append(grid, tools.node);

  function wire(panel, index) {
    let pick = null;
    if (panel.view.sets && actions.pick) {
      pick = (across, down) => actions.pick({ panel: index, across, down });
      panel.node.classList.add("fw-picks");
      panel.node.setAttribute("aria-description", "Arrow keys move a crosshair, and Enter picks.");
    }
    if (panel.view.turns && actions.turn) makeTurnable(panel.node, index, actions);
    return makeProbe(panel, clock.time, pick, tools.announce);
  }

  function codeOnPage() {
    return el.closest(".fw-explorer")?.querySelector(".fw-code")?.textContent ?? "";
  }

  function caption() {
    const moved = clock.time() !== null && !clock.asDrawn();
    return `${onShow.caption ?? ""} ${moved ? `(shown at ${clock.words()})` : ""}`;
  }

  function showTime() {
    const time = clock.time();
    for (const panel of panels) showMoment(panel, time, clock.asDrawn());
    for (const refresh of probes) refresh();
    if (time !== null) tools.showTime(clock.words(), readingsAtTime(panels, time));
  }

  function settle(frame) {
    onShow = frame;
    const span = spanOfTime(panels);
    if (span) {
      el.classList.add("fw-timed");
      const now = panels.map((panel) => panel.chart.now).find((time) => time !== null) ?? null;
      clock.follow(times ? widenedTo(times, now) : span, now);
    }
    el.classList.toggle("fw-keeps", panels.some((panel) => panel.chart.axes.length > 0));
    for (const ghost of ghosts) ghost.refresh();
    showTime();
  }

  let frames = 0;
  let busy = false;
  let waiting = null;
  async function show(frame) {
    waiting = frame;
    if (busy) return;
    busy = true;
    try {
      await null; // One message changes several values; wait for them all.
      while (waiting) {
        const next = waiting;
        waiting = null;
        const changes = next.panels.map((part, i) => panels[i].prepare(part));
        for (const apply of await Promise.all(changes)) apply();
        settle(next);
        el.dataset.frame = ++frames;
      }
    } finally {
      busy = false;
    }
  }
  return { show, releaseClock: clock.release };
}

// The ends of a slider for time, from the start of the run onwards, stretched to hold `now`.
function widenedTo(ends, now) {
  const all = now === null ? ends : [...ends, now];
  const [low, high] = [Math.min(...all), Math.max(...all)];
  return Math.abs(low) > Math.abs(high) ? [high, low] : [low, high];
}
