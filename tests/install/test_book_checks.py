"""The book's forms give the verdicts of `fw.check`."""

import json
import math
import os
from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

import foodweb_kit as fw
from foodweb_kit.course import compare
from foodweb_kit.course.exercises import all_checks
from tools import NOTEBOOKS, ROOT, book_checks, chapters
from tools.lab import NO_BROWSER, QUIET_FLAGS, find_chromium

SUBMIT = """([exercise, answers]) => answers.map((answer) => {
    const form = document.querySelector(`[aria-label="Exercise ${exercise}"]`);
    if (form.elements.answer) form.elements.answer.value = answer;
    form.querySelector(form.elements.answer ? "button" : `[value="${answer}"]`).click();
    const output = form.querySelector("output");
    return [output.dataset.passed, output.textContent];
})"""


@pytest.fixture(scope="module")
def page():
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_FLAGS)
        yield browser.new_page(offline=True)
        browser.close()


def show(page, html):
    page.goto("about:blank")
    page.set_content(html)
    page.add_script_tag(path=ROOT / "book" / "static" / "checks.js")


def answers_to_try(comparison):
    """The right answer, each slip, and misses near and far."""
    if comparison.function is compare.choice:
        right, others = comparison.arguments
        return [right, *others]
    right = float(comparison.arguments[0])
    slips = [float(slip) for slip, _ in comparison.options.get("slips", ())]
    misses = right * np.random.default_rng(0).lognormal(sigma=[0.02, 0.1, 0.3, 1])
    between = [(low + high) / 2 for low, high in pairwise(sorted([right, *slips]))]
    return [right, *slips, -right, 100 * right, -12345.0, *between, *misses.tolist()]


def plain_numbers(message, answer):
    """Python and JavaScript turn to powers of ten at different sizes."""
    if isinstance(answer, str):
        return message
    rounded = np.format_float_positional(float(f"{answer:g}"), trim="-")
    return message.replace(f", {answer:g}, ", f", {rounded}, ")


def test_every_form_agrees_with_the_check(page):
    outputs = []
    for chapter in chapters("*.ipynb", [], NOTEBOOKS):
        notebook = json.loads(chapter.read_text(encoding="utf-8"))
        book_checks.add_checks(notebook, chapter.name)
        assert "awaits your answer" not in json.dumps(notebook), chapter.name
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code" and "fw.check(" in "".join(cell["source"]):
                outputs.append(cell["outputs"][-1]["data"]["text/html"])
    assert len(outputs) == len(all_checks())
    show(page, "".join(outputs))

    labels = page.locator("form").evaluate_all("forms => forms.map((form) => form.ariaLabel)")
    exercises = [label.removeprefix("Exercise ") for label in labels]
    assert {"0.1", "1.3", "1.4"} <= set(exercises)
    assert not {"1.5", "1.6", "2.3", "2.4", "4.4"} & set(exercises)
    for exercise in exercises:
        answers = answers_to_try(book_checks.comparison_of(exercise))
        shown = page.evaluate(SUBMIT, [exercise, [str(answer) for answer in answers]])
        assert shown[0][0] == "true", exercise
        for answer, (passed, message) in zip(answers, shown, strict=True):
            verdict = fw.check(exercise, answer)
            assert passed == json.dumps(verdict.passed), (exercise, answer)
            assert message == plain_numbers(verdict.message, answer), (exercise, answer)


def test_a_verdict_changes_at_the_same_float_as_the_checks():
    # This check has a rule of its own beside its call of `amount`.
    stretches = book_checks.table_of("1.4")["stretches"]
    assert any("Is your cycle small?" in stretch["message"] for stretch in stretches)
    for place, stretch in enumerate(stretches[1:]):
        just_below = math.nextafter(stretch["from"], -math.inf)
        for row, answer in [(stretches[place], just_below), (stretch, stretch["from"])]:
            assert row["message"].format(value=f"{answer:g}") == fw.check("1.4", answer).message


def test_numbers_as_students_type_them(page):
    show(page, book_checks.form("0.1"))
    meanings = {" 3 ": 3, "2,5": 2.5, "2/3": 2 / 3, "1e-3": 0.001, "−.5": -0.5, "73 000": 73000}
    shown = page.evaluate(SUBMIT, ["0.1", list(meanings)])
    expected = [fw.check("0.1", number).message for number in meanings.values()]
    assert [message for _, message in shown] == expected

    for passed, message in page.evaluate(SUBMIT, ["0.1", ["", "3x", "1/0", "0x3", "6/2/1", "1 2"]]):
        assert (passed, message[:15]) == ("", "Type one number")
    assert page.evaluate(SUBMIT, ["0.1", ["3,000"]]) == [
        ["", "Write 3000 or 3.000, whichever you mean."]
    ]
    page.fill("input", "4")
    assert page.inner_text("output") == ""
