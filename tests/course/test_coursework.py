"""The problem sets: their masters, and the real round trip through nbgrader."""

import csv
import hashlib
import re
import subprocess
import sys

import nbformat
import pytest
from matplotlib import pyplot

import foodweb_kit as fw
from foodweb_kit.course.grading import make_course, masters, read_master

SEED = 2026
HIDDEN = re.compile(r"### BEGIN (SOLUTION|HIDDEN TESTS)\n(.*?)### END", re.DOTALL)


def role(cell):
    return cell["id"].partition("_")[0]


def points(notebook, kind):
    return sum(cell.metadata["nbgrader"]["points"] for cell in notebook.cells if role(cell) == kind)


def score(master, student, answers=None):
    """The points that a student earns, and what each answer cell defined.

    The master's solutions are run, unless `answers` stands in for them.
    """
    names, earned, defined = {}, 0, {}
    for cell in (x for x in read_master(master, SEED).cells if x.cell_type == "code"):
        before = dict(names)
        if answers is not None and role(cell) == "answer" and "given" in names:
            names |= answers.get(cell.id, {})
            continue
        try:
            exec(cell.source.replace('"instructor"', repr(student)), names)
            earned += cell.metadata["nbgrader"].get("points", 0)
        except Exception:
            if answers is None or role(cell) != "test":
                raise
        defined[cell.id] = {x: y for x, y in names.items() if before.get(x) is not y}
        pyplot.close("all")
    return earned, defined


@pytest.mark.parametrize("master", masters(), ids=lambda path: path.stem)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_solutions_earn_full_marks_and_copies_do_not(master, capsys):
    notebook = read_master(master, SEED)
    full = points(notebook, "test")
    assert full + points(notebook, "written") == 30
    earned, anns = score(master, "ann")
    assert earned == score(master, "bo")[0] == full
    assert not capsys.readouterr().err
    assert score(master, "bo", anns)[0] <= full / 4
    assert score(master, "bo", {})[0] == 0
    assert all("Marking guide" in x.source for x in notebook.cells if role(x) == "written")


def test_personal_numbers_never_change():
    share = int(hashlib.sha256(b"7\nab123\nK").hexdigest()[:12], 16) / 16**12
    assert fw.personal(" AB123 ", 7, K=(2, 4)) == {"K": round(2 + 2 * share, 2)}
    with pytest.raises(fw.ModelError, match="student id"):
        fw.personal(..., 7, K=(2, 4))


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    make_course(folder := tmp_path_factory.mktemp("course"), SEED)
    return folder


def test_no_student_copy_holds_a_solution_or_hidden_test(course):
    assert len(masters()) == 5
    for master in masters():
        (path,) = course.glob(f"release/*/{master.stem}.ipynb")
        pairs = zip(read_master(master, SEED).cells, nbformat.read(path, 4).cells, strict=True)
        for full, released in pairs:
            assert not re.search("### BEGIN|Marking guide", released.source)
            assert not released.get("outputs")
            assert all(x[2].strip() not in released.source for x in HIDDEN.finditer(full.source))
    with pytest.raises(fw.ModelError, match="not empty"):
        make_course(course, 1)


def test_the_round_trip(course):
    name = f"ps1/{masters()[0].stem}.ipynb"
    solved = nbformat.read(course / "source" / name, 4)
    theirs = dict(score(masters()[0], "right")[1]["given_2"]["given"])
    for student in ("right", "empty", "copier", "editor"):
        notebook = nbformat.read(course / "release" / name, 4)
        for cell, full in zip(notebook.cells, solved.cells, strict=True):
            if role(full) == "answer" and student in ("right", "copier"):
                cell.source = full.source.replace('"instructor"', '"right"')
                if student == "copier" and "student_id =" not in cell.source:
                    # The neighbour's answers, as the neighbour's own numbers gave them.
                    cell.source = f"own, given = given, {theirs}\n{cell.source}\ngiven = own"
            elif role(full) == "test" and student == "editor":
                cell.source = "assert True"
        (path := course / "submitted" / student / name).parent.mkdir(parents=True)
        nbformat.write(notebook, path)
    for command in (["autograde", "ps1"], ["export"]):
        subprocess.run([sys.executable, "-m", "nbgrader", *command], cwd=course, check=True)
    with open(course / "grades.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == "ps1"]
    marks, full = {x["student_id"]: float(x["score"]) for x in rows}, points(solved, "test")
    assert (marks["right"], marks["empty"], marks["editor"]) == (full, 0, 0)
    assert marks["copier"] <= full / 2
