// Joins the player to a recording, in a page with no kernel. recording.py writes the page's end.
// The controls always show the place of one recorded frame, and the picture is that frame or none.

// The first frames are fetched when a recording is this near the window. A choice: about a
// second's scrolling.
const NEAR_WINDOW = "400px";

const NOTICES = {
  loading: "Loading this picture…",
  failed: "This picture could not be loaded. Check the connection, then move a slider to try again.",
};

// The stops nearest to a click, by slider, or null if it fell outside the axes.
function clickedStops(manifest, frame, { panel, across, down }) {
  const { width, height } = manifest.arrangement;
  const size = [width * POINTS_PER_INCH, height * POINTS_PER_INCH];
  const chart = readGuide(frame.panels[panel].guide, size);
  const spot = [across * size[0], down * size[1]];
  if (!chart.flat || !chart.holds(spot)) return null;
  const point = chart.point(spot).map((x, k) => (chart.axes[k].log ? 10 ** x : x));
  const stopOf = (slider, k) => [slider, nearestIndex(manifest.sliders[slider].stops, point[k])];
  return new Map(manifest.picks[panel].map(stopOf));
}

function replay(root) {
  const manifest = JSON.parse(root.querySelector("script").textContent);
  const shelf = makeShelf(manifest.stem, manifest.chunks);
  const places = makePlaces(manifest);
  const controls = makeReplayControls(manifest, {
    slid: (slider, stop) => go(places.after(wanted, new Map([[slider, stop]]))),
    chose: go,
    reset() {
      player.releaseClock();
      go(0);
    },
  });
  const picture = htmlNode("div");
  const player = makePlayer(picture, manifest.arrangement, { pick, turn: async (x) => turn(x) });
  const notice = htmlNode("div", { class: "fw-notice", role: "status" });
  const still = root.querySelector(".fw-opening");
  let wanted = 0;
  let showing = Promise.resolve();

  function setState(state) {
    root.dataset.state = state;
    notice.textContent = NOTICES[state] ?? "";
    if (NOTICES[state]) controls.showWords({});
  }

  function go(number) {
    wanted = number;
    controls.showPlace(places.at(number), places.unturned(number));
    if (shelf.has(number)) {
      showing = showing.then(() => display(number)).catch(reportError);
      return;
    }
    const stillIsRight = number === 0 && still.isConnected;
    setState(stillIsRight ? "still" : "loading");
    const ifWanted = (act) => () => wanted === number && act();
    shelf.load(number).then(ifWanted(() => go(number)), ifWanted(() => setState("failed")));
  }

  async function display(number) {
    if (number !== wanted) return;
    const frame = shelf.frame(number);
    await player.show(frame);
    if (number !== wanted) return;
    still.remove();
    controls.showWords(frame);
    root.dataset.shown = number;
    setState("ready");
  }

  function pick(click) {
    const moves = shelf.has(wanted) && clickedStops(manifest, shelf.frame(wanted), click);
    if (moves) go(places.after(wanted, moves));
  }

  // Small drags add up, until they come nearer to another recorded angle.
  let spare = 0;
  function turn({ panel, across }) {
    if (places.unturned(wanted) !== 0) return;
    spare -= DEGREES_PER_WIDTH * across;
    const step = manifest.spin * Math.round(spare / manifest.spin);
    if (!step) return;
    spare -= step;
    const spin = (((places.spinOf(wanted, panel) + step) % 360) + 360) % 360;
    go(places.spunBy(spin, panel));
  }

  const stage = htmlNode("div", { class: "fw-stage" }, picture, still, notice);
  const { columns, width } = manifest.arrangement;
  root.style.setProperty("--fw-across", `${columns * width}in`);
  root.replaceChildren(...controls.above, stage, ...controls.below);
  controls.showPlace(places.at(0), 0);
  setState("still");

  // The other frames are fetched only for a reader who reaches for the explorer.
  for (const sign of ["pointerenter", "focusin", "input"]) {
    root.addEventListener(sign, shelf.loadAll, { once: true });
  }
  const watcher = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      go(wanted);
    },
    { rootMargin: NEAR_WINDOW },
  );
  watcher.observe(root);
}

function replayAll() {
  document.querySelectorAll(".fw-recording:not([data-state])").forEach(replay);
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", replayAll);
else replayAll();
