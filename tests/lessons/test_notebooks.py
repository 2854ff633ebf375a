"""What every stored notebook must satisfy. ``-k 07`` selects one. They are run by suite/notebooks.py."""

import ast
import html
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

from pneuteach.files.course import course_files
from pneuteach.notebook.authoring import derive, tags, tidy

ROOT = Path(__file__).parents[2]
SOLUTIONS, LESSONS = ROOT / "solutions", ROOT / "lessons"
every_notebook = pytest.mark.parametrize("name", sorted(path.stem for path in SOLUTIONS.glob("*.ipynb")))


def read(folder, name):
    return nbformat.read(folder / f"{name}.ipynb", as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def complaints(notebook):
    return [out for out in outputs(notebook) if out.output_type == "error" or out.get("name") == "stderr"]


def visible_text(output):
    data = output.get("data", {})
    if "text/html" in data:
        return html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", " ", data["text/html"], flags=re.DOTALL))
    shown = [data[kind] for kind in ("text/markdown", "text/latex", "text/plain") if kind in data]
    return shown[0] if shown else output.get("text", "")


def test_lessons_and_solutions_hold_the_same_files():
    assert course_files(LESSONS) == course_files(SOLUTIONS)
    for name in course_files(SOLUTIONS):
        if name.suffix != ".ipynb":
            assert (LESSONS / name).read_bytes() == (SOLUTIONS / name).read_bytes()


@every_notebook
def test_lesson_has_not_drifted(name):
    mend = f"Run: python -m pneuteach.notebook.authoring {name}"
    solution = read(SOLUTIONS, name)
    assert solution == tidy(solution), mend
    assert all(cell.execution_count for cell in code_cells(solution)), mend
    assert read(LESSONS, name) == derive(solution), mend


@every_notebook
def test_nothing_leaks_into_the_lesson(name):
    lesson = read(LESSONS, name)
    assert not outputs(lesson)
    assert not [cell for cell in lesson.cells if "solution-only" in tags(cell)]
    for cell in code_cells(lesson):
        if "exercise" in tags(cell):
            for statement in map(ast.unparse, ast.parse(cell.source).body):
                assert re.fullmatch(r"\w+ = \.\.\.|sheet\.\w+\(.*\)", statement)


@every_notebook
def test_solution_ends_by_asserting_that_it_is_complete(name):
    last = code_cells(read(SOLUTIONS, name))[-1]
    assert "solution-only" in tags(last)
    assert "assert sheet.progress().complete" in last.source.splitlines()


@every_notebook
def test_relative_links_resolve(name):
    for folder in (LESSONS, SOLUTIONS):
        text = "\n".join(cell.source for cell in read(folder, name).cells if cell.cell_type == "markdown")
        prose = re.sub(r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$", "", text, flags=re.DOTALL)
        targets = re.findall(r"\]\((?![a-z]+:)([^)#\s]+)[^)]*\)", prose)
        assert [target for target in targets if not (folder / unquote(target)).exists()] == []


@every_notebook
def test_lesson_opens_with_a_link_to_its_form_and_ends_by_handing_in(name):
    lesson = read(LESSONS, name)
    sources = [cell.source for cell in lesson.cells]
    assert "(#Working-on-paper)" in sources[0]
    assert sources[sources.index("sheet.form()") - 1].startswith("## Working on paper\n")
    last = code_cells(lesson)[-1].source
    assert last.endswith("sheet.hand_in()")
    assert "how many different answers you tried" in sources[sources.index(last) - 1]


@every_notebook
def test_stored_outputs_are_fit_to_read(name):
    solution = read(SOLUTIONS, name)
    assert not complaints(solution)
    for output in outputs(solution):
        text = visible_text(output)
        assert not re.search(r"(?:\d\.?){12,}", text), f"Round the number in: {text[:300]}"
        assert not re.search(r" at 0x[0-9a-f]+|/tmp/|site-packages|" + re.escape(str(ROOT)), text), text[:300]
        if "image/png" in output.get("data", {}):
            assert ' alt="' in output.data.get("text/html", ""), "Show a figure as Picture(figure, alt)."
