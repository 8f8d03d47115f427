// When a control is touched, asks the kernel whether it is there, and says so if it is not. Silence
// alone never counts as death: a kernel that is running a cell answers only afterwards.

// The milliseconds of silence before the student is told of it. A choice: well above the round trip
// of a slow link, but before a still picture starts to look like a fault.
const PATIENCE = 1500;
// The milliseconds for which an answer holds good, so that a drag does not ask at every move.
const FRESH = 1000;

const TOUCHES = ["pointerdown", "keydown", "input", "change"];
const NOTICES = {
  alive: "",
  waiting: "Waiting for the kernel, which is busy or slow to reach. The picture may be out of date.",
  stopped:
    "The kernel has stopped or been restarted. Run the notebook again: Run > Run All Cells. " +
    "On Binder, you may need to launch it again first.",
};

// Whether JupyterLab knows that it has no kernel. Other front ends do not say.
function kernelIsGone(manager) {
  if (!manager || !("kernel" in manager)) return false;
  const kernel = manager.kernel;
  return !kernel || kernel.status === "dead" || kernel.connectionStatus === "disconnected";
}

function render({ model, el }) {
  const notice = document.createElement("div");
  notice.setAttribute("role", "status");
  el.classList.add("fw-pulse");
  el.append(notice);
  let timer = null; // Set while a question is unanswered.
  let answeredAt = -Infinity;

  function say(state) {
    if (el.dataset.state === state) return;
    const picture = el.closest(".fw-explorer")?.querySelector(".fw-picture");
    el.style.top = `${picture?.offsetTop ?? 0}px`;
    el.dataset.state = state;
    notice.textContent = NOTICES[state];
  }

  function settle(state) {
    clearTimeout(timer);
    timer = null;
    say(state);
  }

  function answered() {
    answeredAt = performance.now();
    settle("alive");
  }

  function ask() {
    if (kernelIsGone(model.widget_manager)) return settle("stopped");
    const askedAt = performance.now();
    // An answer comes before the kernel reports that it has dealt with the question. If none has
    // come by then, this is a new kernel, which has never heard of the explorer.
    function status(message) {
      const dealtWith = message.content.execution_state === "idle";
      if (dealtWith && answeredAt < askedAt) settle("stopped");
    }
    timer = setTimeout(() => {
      if (el.dataset.state !== "stopped") say("waiting");
      ask();
    }, PATIENCE);
    try {
      model.send({}, { iopub: { status } });
    } catch {
      settle("stopped"); // JupyterLab closes a widget's line when its kernel ends.
    }
  }

  function touched(event) {
    if (!el.closest(".fw-explorer")?.contains(event.target)) return;
    if (timer === null && performance.now() - answeredAt > FRESH) ask();
  }

  // `el` has no place on the page yet, so listen to the whole document.
  for (const type of TOUCHES) document.addEventListener(type, touched, true);
  model.on("msg:custom", answered);
  return () => {
    for (const type of TOUCHES) document.removeEventListener(type, touched, true);
    model.off("msg:custom", answered);
    clearTimeout(timer);
  };
}

export default { render };
