// The row of tools under the panels. Nothing in it changes size, so the page never moves.

const COPIED_MILLISECONDS = 1500; // A choice: long enough to read one word.

function toolButton(name, title, act) {
  const button = htmlNode("button", { type: "button", title }, name);
  button.addEventListener("click", act);
  return button;
}

// `uses` has the functions `keep`, `clear`, `save` and `code`, which gives the line to copy.
function makeTools(clock, uses) {
  const moment = htmlNode("span", { class: "fw-moment", "aria-hidden": true }, "time");
  const timing = htmlNode("div", { class: "fw-timing" }, clock.button, clock.scrubber, moment);
  const spoken = htmlNode("span", { class: "fw-unseen", role: "status" });
  const announce = (words) => spoken.replaceChildren(words);

  const keep = toolButton("Keep", "Leave these curves as a ghost, to compare", () => {
    uses.keep();
    clear.disabled = false;
    announce("Kept");
  });
  const clear = toolButton("Clear", "Remove the ghosts", () => {
    uses.clear();
    keep.focus();
    clear.disabled = true;
  });
  clear.disabled = true;
  const save = toolButton("Save", "Save the picture as a PNG file", uses.save);
  const copy = toolButton("Copy code", "Copy the code for these settings", async () => {
    const copied = await copyText(uses.code(), node);
    copy.textContent = copied ? "Copied" : "Not copied";
    announce(copy.textContent);
    setTimeout(() => (copy.textContent = "Copy code"), COPIED_MILLISECONDS);
  });
  copy.className = "fw-copy";
  const buttons = htmlNode("div", { class: "fw-buttons" }, keep, clear, save, copy);
  const node = htmlNode("div", { class: "fw-tools" }, timing, buttons, spoken);

  function showTime(time, readings) {
    moment.replaceChildren(htmlNode("b", {}, time), htmlNode("span", {}, readings));
    clock.scrubber.setAttribute("aria-valuetext", `${time} ${readings}`);
  }
  return { node, announce, showTime };
}
