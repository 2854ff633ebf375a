"""The README and docs/ are true to the code: their examples give what they state, and their links lead somewhere.

- In a Python block, a statement that prints or has a value is followed by that result, in lines that start with `# >`.
- A `text` block straight after a block of commands is what the last of them prints.
- In the prose, "`CALL` gives `RESULT`" is compared too.
- A block after "Save this as `NAME`:" is a file that the examples can use.
- A table headed "In `FOLDER`" names files that the page's commands write.

Spacing makes no difference, and `...` stands for a part that is left out.
"""

import ast
import contextlib
import doctest
import importlib
import io
import itertools
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
import typer.main

from pneuteach import Q, Worksheet, cli, physics, problems
from pneuteach.line.tables import TABLES
from pneuteach.notebook import reference, start
from pneuteach.problems import exercise

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:^|&& |run |[/\\])(?:python[\d.]* -m )?(pneuteach(?:\.[\w.]+| [a-z-]+)(?: [^&#\n]*)?)")
OUTPUT_OF_COMMAND = re.compile(r"^(pneuteach .*)\n```\n\s*```text\n((?s:.*?))^```", re.MULTILINE)
TABLE_OF_FILES = re.compile(r"^\| In `([\w-]+)` \|.*\n.*\n((?:\|.*\n)+)", re.MULTILINE)
FILE_TO_SAVE = re.compile(r"Save this as `(.+)`:\n\n```\w+\n((?s:.*?))^```", re.MULTILINE)
RESULT = "# >"


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page, *languages):
    return [code for language, code in FENCE.findall(read(page)) if language in languages]


def prose(page):
    return FENCE.sub("", read(page))


def spans(page):
    return [span.replace("\n", " ") for span in re.findall(r"`([^`]+)`", prose(page))]


def commands(page):
    """Those in blocks first, since one in the prose may use what they made."""
    lines = [line.strip() for code in blocks(page, "", "sh", "bash", "shell") for line in code.splitlines()]
    lines += [span for span in spans(page) if " " in span]
    return list(dict.fromkeys(tuple(shlex.split(found)) for line in lines for found in COMMAND.findall(line)))


def calls(page):
    """Calls in the prose that are complete in themselves."""
    return [span for span in spans(page) if re.match(r"(Q|Worksheet)\(|sheet\.", span) and "..." not in span]


def assert_as_stated(example, stated, shown):
    leeway = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert stated.strip() != "...", f"State some of the result of:\n{example}"
    if not doctest.OutputChecker().check_output(stated, shown, leeway):
        pytest.fail(f"{example}\n\nThe page states:\n{stated or '(nothing)'}\n\nIt gives:\n{shown}", pytrace=False)


def run_statement(statement, names):
    """As a notebook's cell would, which shows the value of an expression."""
    if not isinstance(statement, ast.Expr):
        exec(ast.unparse(statement), names)
    elif (value := eval(ast.unparse(statement), names)) is not None:
        print(repr(value))


def check_block(code, names):
    lines, compared = code.splitlines(), 0
    for statement in ast.parse(code).body:
        shown = io.StringIO()
        with contextlib.redirect_stdout(shown):
            run_statement(statement, names)
        below = list(itertools.takewhile(lambda line: line.startswith(RESULT), lines[statement.end_lineno :]))
        stated = "\n".join(line.removeprefix(RESULT) for line in below)
        assert_as_stated(ast.get_source_segment(code, statement), stated, shown.getvalue())
        compared += len(below)
    assert compared == sum(line.lstrip().startswith(RESULT) for line in lines), "A result follows no statement."


def files_said_to_be_written(page):
    for folder, rows in TABLE_OF_FILES.findall(read(page)):
        for _, names, meaning, _ in (row.split("|") for row in rows.splitlines()):
            if not meaning.startswith(" if "):
                yield from (Path(folder, name) for name in re.findall(r"`(.+?)`", names))


def pages_with(*finders):
    chosen = [page for page in PAGES if any(find(page) for find in finders)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, with the files that the manual names."""
    examples = Path("pneuteach", "line", "examples")
    shutil.copytree(ROOT / examples, tmp_path / examples)
    for source in (ROOT / examples, ROOT / "lessons" / "data"):
        shutil.copytree(source, tmp_path, dirs_exist_ok=True)
    (tmp_path / "plant.toml").write_text(blocks(DOCS / "line-file.md", "toml")[0], encoding="utf-8")
    for name, text in (found for page in PAGES for found in FILE_TO_SAVE.findall(read(page))):
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "class.csv").write_text("student\ns1024\n", encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "submissions.zip", "w") as archive:
        archive.write(ROOT / "tests" / "classroom" / "notebook-version-1.json", "s1024.ipynb")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run_tool(module, arguments, folder):
    """An author's tool rewrites the clone that it is in, so it is given a small one of its own."""
    for name in ("docs", "solutions"):
        (folder / name).mkdir(exist_ok=True)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1 + 1")])
    nbformat.write(notebook, folder / "solutions" / f"{''.join(arguments[:1])}_small.ipynb")
    before = set(folder.rglob("*"))
    subprocess.run([sys.executable, "-m", module, *arguments, "--root", folder], check=True)
    assert set(folder.rglob("*")) > before


@pages_with(commands)
def test_commands_print_and_write_what_is_stated(page, folder, monkeypatch, capsys):
    monkeypatch.setattr(start, "open_lab", lambda _: 0)  # it would never return
    outputs = {tuple(shlex.split(command)): output for command, output in OUTPUT_OF_COMMAND.findall(read(page))}
    for program, *arguments in commands(page):
        if program != "pneuteach":
            run_tool(program, arguments, folder)
            continue
        monkeypatch.setattr(sys, "argv", [program, *arguments])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        printed = capsys.readouterr()
        assert stop.value.code == 0, f"{shlex.join(sys.argv)}\n{printed.err}"
        assert printed.out
        if stated := outputs.pop((program, *arguments), None):
            assert_as_stated(shlex.join(sys.argv), stated, printed.out)
    assert outputs == {}
    assert [path for path in files_said_to_be_written(page) if not path.exists()] == []


@pages_with(lambda page: blocks(page, "python"), calls)
def test_python_examples_give_what_is_stated(page, folder):
    names = {}
    for code in blocks(page, "python"):
        check_block(code, names)
    results = dict(re.findall(r"`([^`]+)` gives `([^`]+)`", prose(page).replace("\n", " ")))
    for call in calls(page):
        value = eval(call, {"Q": Q, "Worksheet": Worksheet, "sheet": Worksheet("hdpe")})
        if call in results:
            assert_as_stated(call, results[call], repr(value))


@pytest.mark.parametrize(
    "code", ["1 + 1\n# > 3", "1 + 1", "print(2)", "1 + 1\n# > ...", "two = 2\n# > 2", "two = 2\n\n# > 2", "21\n# > 2"]
)
def test_a_result_that_is_wrong_missing_or_stray_fails(code):
    with pytest.raises((AssertionError, pytest.fail.Exception)):
        check_block(code, {})


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pages_with(read)
def test_relative_links_resolve(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pages_with(read)
def test_source_files_that_are_named_exist(page):
    named = {name for span in spans(page) for name in re.findall(r"[\w/]+\.py\b", span) if "NAME" not in name}
    homes = (ROOT, ROOT / "pneuteach", ROOT / "tests")
    assert [name for name in named if not any((home / name).is_file() for home in homes)] == []


def test_every_command_has_an_example():
    shown = {command[1] for page in PAGES for command in commands(page) if command[0] == "pneuteach"}
    assert shown >= set(typer.main.get_command(cli.app).commands)


def test_every_problem_and_every_key_of_a_table_is_listed():
    assert set(problems.NAMES) <= set(spans(DOCS / "instructors.md"))
    assert {key for table in TABLES.values() for key in table.model_fields} <= set(spans(DOCS / "line-file.md"))


def test_every_key_of_an_exercise_is_listed():
    file = exercise.file
    tables = (file.GivenText, file.OwnStep, file.OwnChoice, file.OwnOption, file.FormulaText, file.ExerciseFile)
    named = {span.strip("[]") for span in spans(DOCS / "exercises.md")}
    assert {key for table in tables for key in table.known_keys()} - named == {"design"}  # a design needs code


def test_the_first_exercise_has_ten_lines():
    assert len(blocks(DOCS / "exercises.md", "toml")[0].splitlines()) <= 10


def test_the_equation_reference_has_not_drifted():
    is_current = read(DOCS / "equations.md") == reference.page()
    assert is_current, "Run: python -m pneuteach.notebook.reference"


def test_the_equation_reference_gives_all_that_a_call_needs():
    entries = {entry.split("`")[1]: entry for entry in reference.page().split("\n### ")[1:]}
    assert list(entries) == list(physics.all_equations())
    for name in entries:
        topic, equation = name.split(".")
        assert callable(getattr(importlib.import_module(f"pneuteach.physics.{topic}"), equation))
    assert "```math\n\\delta = 1.44\\,d_p + 1.96\n```" in entries["saltation.rizk_delta"]
    source = "Source: Rizk, as quoted in the handout"
    for part in ("| $`d_p`$ | particle diameter | `particle_diameter` |", "$`d_p`$ in mm", "9.807 m/s²", source):
        assert part in entries["saltation.rizk"]
    assert "Checked: `Re_p` below 1." in entries["drag.stokes_velocity"]
