// The one time that all panels show, with its play button and scrubber.

// Choices by feel: a whole run plays slowly enough to follow ten cycles or so, and the scrubber
// has about a step for each pixel. An arrow key, or a step of reduced motion, goes further.
const PLAY_SECONDS = 16;
const SCRUB_STEPS = 1000;
const KEY_STEPS = 100;
const CALM_STEPS = 32; // two a second

const PLAY_ICON = "M4 2L14 8L4 14Z";
const PAUSE_ICON = "M3 2h4v12h-4zM9 2h4v12h-4z";

// `changed()` is told of every change of time, and `rested(time)` when a student leaves it still.
function makeClock(changed, rested) {
  const icon = svgNode("path", { d: PLAY_ICON, fill: "currentColor" });
  const picture = svgNode("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, icon);
  const button = htmlNode("button", { type: "button", class: "fw-play" }, picture);
  const range = { type: "range", min: 0, max: SCRUB_STEPS, value: 0 };
  const scrubber = htmlNode("input", { ...range, class: "fw-scrubber", "aria-label": "time t" });
  const calm = matchMedia("(prefers-reduced-motion: reduce)");

  let ends = [0, 1]; // A run that goes backwards has the larger end first.
  let share = null; // of the way from one end to the other; null until time is first moved
  let playing = null; // the animation's request
  let drawnAt = null; // the frame's own time, if it has one
  let reported = []; // times told to `rested`, whose frames have yet to come

  const time = () => (share === null ? null : ends[0] * (1 - share) + ends[1] * share);

  function moveTo(next) {
    share = next === null ? null : clamped(next, 0, 1);
    scrubber.value = (share ?? 0) * SCRUB_STEPS;
    changed();
  }

  function rest() {
    if (drawnAt === null) return;
    const rounded = Number(time().toPrecision(6));
    if (rounded === (reported.at(-1) ?? drawnAt)) return;
    reported.push(rounded);
    rested(rounded);
  }

  function setPlaying(request) {
    cancelAnimationFrame(playing);
    playing = request;
    const name = playing ? "Pause" : "Play";
    withAttributes(button, { "aria-label": name, title: name });
    icon.setAttribute("d", playing ? PAUSE_ICON : PLAY_ICON);
  }

  function play() {
    const start = share === null || share === 1 ? 0 : share;
    let progress = start;
    let before = null;
    function tick(milliseconds) {
      progress += (milliseconds - (before ?? milliseconds)) / 1000 / PLAY_SECONDS;
      before = milliseconds;
      const stepped = Math.floor(progress * CALM_STEPS) / CALM_STEPS;
      const next = calm.matches ? Math.max(stepped, start) : progress;
      if (next !== share) moveTo(next);
      if (progress < 1 && button.isConnected) playing = requestAnimationFrame(tick);
      else pause();
    }
    moveTo(start);
    setPlaying(requestAnimationFrame(tick));
  }

  function pause() {
    setPlaying(null);
    rest();
  }

  button.addEventListener("click", () => (playing ? pause() : play()));
  scrubber.addEventListener("input", () => {
    setPlaying(null);
    moveTo(scrubber.value / SCRUB_STEPS);
  });
  scrubber.addEventListener("change", rest);
  scrubber.addEventListener("keydown", (event) => {
    const [across, down] = ARROW_WAYS[event.key] ?? [];
    if (across === undefined) return;
    event.preventDefault();
    moveTo((share ?? 0) + (across - down) / KEY_STEPS);
    pause();
  });
  setPlaying(null);

  // Takes a new frame's span of time. If the frame was drawn for a time that was set elsewhere,
  // as by Reset, the clock goes there; the answer to its own report leaves it alone.
  function follow(span, now) {
    ends = span;
    const answered = reported.indexOf(now);
    const setElsewhere = now !== null && now !== drawnAt && answered < 0;
    drawnAt = now;
    reported = setElsewhere ? [] : reported.slice(answered + 1);
    if (!setElsewhere) return;
    setPlaying(null);
    moveTo((now - ends[0]) / (ends[1] - ends[0]));
  }

  return {
    button,
    scrubber,
    time,
    follow,
    // Has the clock go to the next frame's own time, even if that is the same as the last one's.
    release: () => {
      drawnAt = null;
      reported = [];
    },
    words: () => `t = ${roundedReading(time(), (ends[1] - ends[0]) / 4)}`,
    // Whether the frame already shows this time, to within half a step of the scrubber.
    asDrawn: () =>
      drawnAt !== null &&
      Math.abs(time() - drawnAt) < Math.abs(ends[1] - ends[0]) / SCRUB_STEPS / 2,
  };
}
