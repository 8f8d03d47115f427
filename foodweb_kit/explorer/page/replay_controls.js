// The sliders, menu and lines of words around a recorded picture.

const VALUE_DIGITS = 6; // as in a frame's caption

function valueInWords(value) {
  return String(Number(value.toPrecision(VALUE_DIGITS))).replace(/^-/, "−");
}

// The handle counts stops, so that a finger or an arrow key can reach every one.
function makeSlider({ label, html, stops }, slid) {
  const name = htmlNode("span", { class: "fw-name" }, label);
  if (html) name.innerHTML = html; // slider_labels.py has escaped all but the subscript.
  const range = { type: "range", min: 0, max: stops.length - 1, step: 1, autocomplete: "off" };
  const input = htmlNode("input", { ...range, "aria-label": label });
  const shown = htmlNode("span", { class: "fw-value", "aria-hidden": true });
  input.addEventListener("input", () => slid(Number(input.value)));
  return {
    node: htmlNode("label", { class: "fw-slider" }, name, input, shown),
    show(stop, value) {
      input.value = stop;
      input.setAttribute("aria-valuetext", valueInWords(value));
      shown.textContent = valueInWords(value);
    },
  };
}

// `presets` has the name of each, and the number of its frame.
function makeMenu(presets, chose) {
  const options = presets.map(([name]) => htmlNode("option", {}, name));
  const select = htmlNode("select", { autocomplete: "off" }, ...options);
  select.addEventListener("change", () => chose(presets[select.selectedIndex][1]));
  return {
    node: htmlNode("label", { class: "fw-menu" }, "preset", select),
    show(number) {
      if (presets[select.selectedIndex]?.[1] === number) return;
      select.selectedIndex = presets.findIndex(([, frame]) => frame === number);
    },
  };
}

// `actions` has `slid(slider, stop)`, `chose(number)` and `reset()`.
function makeReplayControls(manifest, actions) {
  const sliders = manifest.sliders.map((x, k) => makeSlider(x, (stop) => actions.slid(k, stop)));
  const menu = makeMenu(manifest.presets, actions.chose);
  const reset = toolButton("Reset", "Go back to the opening settings", actions.reset);
  const summary = htmlNode("div", { class: "fw-summary", role: "status", tabindex: 0 });
  const code = htmlNode("code");
  const buttons = [...(manifest.presets.length ? [menu.node] : []), reset];
  const note = manifest.note ? [htmlNode("div", { class: "fw-note" }, manifest.note)] : [];
  const top = htmlNode("div", { class: "fw-sliders" }, ...sliders.map((slider) => slider.node));
  const line = htmlNode("div", { class: "fw-line", tabindex: 0 }, code);
  // With no summary, the row that shows errors would be a gap above the picture.
  const status = htmlNode("div", { class: "fw-verdict" }, summary, ...buttons);

  return {
    above: manifest.reads ? [top, status] : [top],
    below: manifest.reads ? [line, ...note] : [status, line, ...note],
    showPlace(place, unturned) {
      sliders.forEach((slider, k) => slider.show(place.stops[k], place.values[k]));
      menu.show(unturned);
    },
    showWords(frame) {
      const words = frame.error?.replaceAll("`", "") ?? frame.summary ?? "";
      if (summary.textContent !== words) summary.textContent = words;
      summary.classList.toggle("fw-error", Boolean(frame.error));
      code.textContent = frame.code ?? "";
    },
  };
}
