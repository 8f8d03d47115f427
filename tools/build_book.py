"""Build the static book from the built chapters, docs/ and the docstrings. Nothing is run."""

import argparse
import base64
import inspect
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import foodweb_kit as fw
from tools import NOTEBOOKS, ROOT, chapters

# Each part, and the number of its first chapter.
PARTS = {"Start": 0, "Foundations": 1, "Papers": 7, "Landscapes": 14, "Your own": 16}
# The classes that the verbs return, in the order in which the reference page lists them.
RESULTS = [
    "Trajectory",
    "Switch",
    "Equilibria",
    "Equilibrium",
    "Sensitivity",
    "Cycle",
    "Diagram",
    "Branches",
    "Branch",
    "Point",
    "Exponents",
    "OrbitDiagram",
    "Map",
    "SingularOrbit",
    "Leg",
    "Table",
    "Fit",
    "Explorer",
    "Verdict",
]
LINK = re.compile(r"\[([^\[\]]+)\]\((?!\w+:)([^)#\s]+)(#[^)\s]*)?\)")


def relink(text: str, page: Path, pages: list[Path]) -> str:
    """Reduce to its words each link to a file of the repository that the book leaves out."""

    def replace(link: re.Match[str]) -> str:
        target = (page.parent / link[2]).resolve()
        # A link to nothing stays, so that Sphinx reports it.
        return link[1] if target.exists() and target not in pages else link[0]

    return LINK.sub(replace, text)


def copy_chapter(chapter: Path, target: Path, pages: list[Path]) -> None:
    """Copy a notebook, with each picture as a file: myst-nb drops an output's alternative text."""
    notebook = json.loads(chapter.read_text(encoding="utf-8"))
    count = 0
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = relink("".join(cell["source"]), chapter, pages)
        for output in cell.get("outputs", []):
            if png := output.get("data", {}).get("image/png"):
                count += 1
                picture = target.with_name(f"{chapter.stem}_{count}.png")
                picture.write_bytes(base64.b64decode("".join(png)))
                shown = output["metadata"].pop("image/png", {})
                options = "".join(
                    f":{key}: {json.dumps(shown[key], ensure_ascii=False)}\n"
                    for key in ("alt", "width")
                    if key in shown
                )
                output["data"] = {"text/markdown": f"```{{image}} {picture.name}\n{options}```"}
    target.write_text(json.dumps(notebook), encoding="utf-8")


def module_of(name: str) -> str:
    """The module that defines a class. It is searched for, since module paths are private."""
    definition = re.compile(rf"^class {name}\b", re.MULTILINE)
    sources = sorted((ROOT / "foodweb_kit").rglob("*.py"))
    found = [path for path in sources if definition.search(path.read_text(encoding="utf-8"))]
    if len(found) != 1:
        raise LookupError(f"RESULTS needs one class called {name}, and there are {len(found)}.")
    return ".".join(found[0].relative_to(ROOT).with_suffix("").parts)


def api() -> str:
    """The reference page: every public name, the catalogue and the results."""

    def heading(title: str, rule: str = "-") -> str:
        return f"{title}\n{rule * len(title)}\n"

    def entry(kind: str, name: str) -> str:
        return f".. auto{kind}:: {name}\n" + ("" if kind == "function" else "   :members:\n")

    lines = [heading("API reference", "="), "After ``import foodweb_kit as fw``.\n"]
    for title, module in [("Models and verbs", fw), ("The catalogue", fw.models)]:
        lines.append(heading(title))
        for name in module.__all__:
            value = getattr(module, name)
            if not inspect.ismodule(value):
                kind = "class" if inspect.isclass(value) else "function"
                lines.append(entry(kind, f"{module.__name__}.{name}"))
    lines += [heading("Results"), "The verbs return these. You need not import them.\n"]
    for name in RESULTS:
        lines.append(f".. currentmodule:: {module_of(name)}\n")
        lines.append(entry("class", name))
    return "\n".join(lines)


def gather(folder: Path) -> None:
    """Lay the book's sources out in `folder` as in the repository, so that their links hold."""
    shutil.copytree(ROOT / "book", folder)
    notebooks = chapters("*.ipynb", [], NOTEBOOKS)
    first = [ROOT / "docs" / name for name in ("verbs.md", "glossary.md", "setup.md")]
    rest = sorted(set(ROOT.glob("docs/*.md")) - set(first))
    docs = [*first, *rest, NOTEBOOKS / "data" / "README.md"]
    pages = [*notebooks, *docs, *ROOT.glob("docs/*.png")]
    for page in pages:
        target = folder / page.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        if page.suffix == ".ipynb":
            copy_chapter(page, target, pages)
        elif page.suffix == ".md":
            text = relink(page.read_text(encoding="utf-8"), page, pages)
            target.write_text(text, encoding="utf-8")
        else:
            shutil.copy(page, target)
    (folder / "api.rst").write_text(api(), encoding="utf-8")

    contents: dict[str, list[Path]] = {part: [] for part in PARTS}
    for notebook in notebooks:
        begun = [part for part, start in PARTS.items() if start <= int(notebook.name[:2])]
        contents[begun[-1]].append(notebook)
    contents["Reference"] = [*docs, ROOT / "api.rst"]
    with (folder / "index.md").open("a", encoding="utf-8") as index:
        for part, members in contents.items():
            names = "\n".join(page.relative_to(ROOT).as_posix() for page in members)
            index.write(f"\n```{{toctree}}\n:caption: {part}\n:maxdepth: 1\n\n{names}\n```\n")


def build(outdir: Path) -> int:
    """Write the book to `outdir`. The status is Sphinx's, which any warning makes a failure."""
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "html")
        gather(source)
        # myst-nb writes beside the output folder, so that too is a scratch one.
        options = ["-q", "-W", "--keep-going", "-d", str(Path(scratch, "doctrees"))]
        command = [sys.executable, "-m", "sphinx", *options, str(source), str(built)]
        status = subprocess.run(command, cwd=ROOT, check=False).returncode
        if status == 0:
            shutil.copytree(built, outdir, dirs_exist_ok=True)
    return status


def main() -> int:
    parser = argparse.ArgumentParser(prog="python start.py book", description=__doc__)
    parser.add_argument(
        "outdir", nargs="?", type=Path, default=ROOT / "build" / "book", help="default: build/book"
    )
    outdir = parser.parse_args().outdir
    if outdir.exists() and not outdir.is_dir():
        parser.error(f"{outdir} is a file. Name a folder for the book.")
    if status := build(outdir):
        print("The book was not built: see the messages above.", file=sys.stderr)
    else:
        print(f"Open {(outdir / 'index.html').resolve()}")
    return status


if __name__ == "__main__":
    sys.exit(main())
