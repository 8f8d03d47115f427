// Looks an answer up in its form's table of verdicts, which tools/book_checks.py took from fw.check.
(() => {
  const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
  const THOUSANDS_OR_DECIMALS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
  const FIGURES = 6; // as many as fw.check shows

  // A decimal, or one over another. Anything else gives NaN.
  function numberIn(text) {
    const parts = text.replaceAll(",", ".").split("/").map((part) => part.trim());
    if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return NaN;
    const [top, bottom = 1] = parts.map(Number);
    return top / bottom;
  }

  function verdictOnNumber(stretches, typed) {
    // Takes a typeset minus sign, and thousands that are set apart by spaces.
    const text = typed.trim().replaceAll("\u2212", "-").replace(/(\d)\s(?=\d{3}(?!\d))/g, "$1");
    if (THOUSANDS_OR_DECIMALS.test(text)) {
      return { message: `Write ${text.replace(",", "")} or ${text.replace(",", ".")}, whichever you mean.` };
    }
    const value = numberIn(text);
    if (!Number.isFinite(value)) return { message: "Type one number, such as 0.25, 2/3 or 1e-3." };
    const { passed, message } = stretches.findLast((stretch) => stretch.from <= value) ?? stretches[0];
    return { passed, message: message.replace("{value}", Number(value.toPrecision(FIGURES))) };
  }

  function show(form, { passed = "", message }) {
    const output = form.querySelector("output");
    output.textContent = message;
    output.dataset.passed = passed;
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.matches(".fw-check")) return;
    event.preventDefault();
    const { options, stretches } = JSON.parse(form.dataset.verdicts);
    if (stretches) {
      show(form, verdictOnNumber(stretches, form.elements.answer.value));
      return;
    }
    for (const button of form.querySelectorAll("button")) {
      button.setAttribute("aria-pressed", button === event.submitter);
    }
    show(form, options.find((row) => row.option === event.submitter.value));
  });

  // A verdict must not stand beside an answer that it was not given for.
  document.addEventListener("input", (event) => {
    const form = event.target.closest(".fw-check");
    if (form) show(form, { message: "" });
  });
})();
