// What the player does to the ipywidgets around it, in a notebook.

// Enters a time in the control for `t`, which the scrubber stands in for, as if it were typed.
function setTimeControl(el, time) {
  const box = el.closest(".fw-explorer")?.querySelector(".fw-time-control input");
  if (!box) return;
  box.value = time;
  box.dispatchEvent(new Event("change", { bubbles: true }));
}

// ipywidgets leaves its sliders' handles and number boxes without names for a screen reader.
function nameControls(explorer) {
  for (const control of explorer.querySelectorAll(".fw-controls > .widget-box")) {
    const name = control.querySelector(".widget-label")?.textContent;
    if (!name) continue;
    control.querySelector(".noUi-handle")?.setAttribute("aria-label", name);
    control.querySelector("input")?.setAttribute("aria-label", `${name}, exact value`);
  }
  // A keyboard can scroll a long line only if the line can take the focus.
  for (const line of explorer.querySelectorAll(".fw-code, .fw-reading")) line.tabIndex = 0;
}

// The widgets reach the page in no fixed order, but each one that arrives changes the size of the
// explorer or of the picture `el`. Returns a function that stops the watch.
function keepControlsNamed(el) {
  let watching = false;
  const watcher = new ResizeObserver(() => {
    const explorer = el.closest(".fw-explorer");
    if (!explorer) return;
    nameControls(explorer);
    if (!watching) requestAnimationFrame(() => watcher.observe(explorer));
    watching = true;
  });
  watcher.observe(el);
  return () => watcher.disconnect();
}
