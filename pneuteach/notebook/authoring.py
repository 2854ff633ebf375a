"""Re-execute the solutions and derive the lessons: ``python -m pneuteach.notebook.authoring [NAME ...]``.

A lesson is its solution without outputs, without cells tagged ``solution-only``, and with each cell tagged
``exercise`` reduced to its comments, its blanks and its calls to ``sheet``. Data files beside the solutions are copied.
"""

import argparse
import ast
import copy
import hashlib
import io
import itertools
import os
import re
import shutil
import sys
import tempfile
import tokenize
from collections import Counter
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.reader import NotJSONError

from pneuteach.errors import InputError
from pneuteach.files.course import course_files
from pneuteach.notebook.output import WIDGET_VIEW
from pneuteach.tutor.notebook_file import STAMP_KEY
from pneuteach.tutor.records import METADATA_KEY

CELL_TIMEOUT = 300  # seconds
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def tags(cell: NotebookNode) -> list[str]:
    """The tags of `cell`, such as ``exercise``."""
    return cell.metadata.get("tags", [])


def execute(notebook: NotebookNode, data_folder: Path) -> NotebookNode:
    """A copy of ``notebook`` run by this interpreter, in a temporary folder with the files of ``data_folder``."""
    executed = copy.deepcopy(notebook)
    client = NotebookClient(
        executed,
        timeout=CELL_TIMEOUT,
        startup_timeout=CELL_TIMEOUT,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    )
    # With no folders to search, "python3" can only mean this interpreter.
    client.km = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        _copy_data(data_folder, Path(folder))
        if os.name == "posix":  # no ports for two runs to race for, and no warning about plain TCP
            client.km.transport, client.km.ip = "ipc", str(Path(folder) / ".kernel")
        client.execute(cwd=folder, env=os.environ | {"PNEUTEACH_REMEMBER": "0"})
    return executed


def tidy(notebook: NotebookNode) -> NotebookNode:
    """A copy without anything that would differ between two runs or two machines."""
    notebook = copy.deepcopy(notebook)
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    clock = itertools.count(1)
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:8]
        kept = cell.metadata.keys() & {"tags", "jupyter"}
        cell.metadata = nbformat.from_dict({key: cell.metadata[key] for key in kept})
        for output in cell.get("outputs", []):
            # Without its kernel a widget shows as an error, which would hide the still picture beside it.
            output.get("data", {}).pop(WIDGET_VIEW, None)
            output.get("metadata", {}).pop(STAMP_KEY, None)
            for record in output.get("metadata", {}).get(METADATA_KEY, []):
                record["time"] = next(clock)
    return notebook


def derive(solution: NotebookNode) -> NotebookNode:
    """The student's notebook, made from its ``solution``."""
    lesson = copy.deepcopy(solution)
    lesson.cells = [cell for cell in lesson.cells if "solution-only" not in tags(cell)]
    for cell in lesson.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
            if "exercise" in tags(cell):
                cell.source = blank_out(cell.source)
    return tidy(lesson)


def blank_out(source: str) -> str:
    r"""An exercise cell as the student gets it.

    >>> print(blank_out('r = D / 2\nA = pi * r**2  # the bore\nsheet.check("A", A)'))
    A = ...  # the bore
    sheet.check("A", A)
    """
    tree = ast.parse(source)
    lines = source.split("\n")
    tokens = tokenize.generate_tokens(io.StringIO(source).readline)
    comments = {token.start[0]: f"  {token.string}" for token in tokens if token.type == tokenize.COMMENT}
    checked = _checked_variables(tree)
    unchecked_blanks: set[str] = set()
    kept: list[str] = []
    done = 0
    for statement in tree.body:
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])
        last = statement.end_lineno or first
        kept += lines[done : first - 1]
        comment = comments.get(first, "")
        is_call = isinstance(statement, ast.Expr) and _sheet_method(statement.value)
        if not is_call and _checked_variables(statement):
            raise InputError(
                f"The lesson would lose the check in {lines[first - 1].strip()!r}. Give each check a line of its own."
            )
        if is_call:
            call = ast.get_source_segment(source, statement)
            kept.append(f"{call}{comments.get(last, '')}")
            unchecked_blanks -= _checked_variables(statement)
        for name in _assigned(statement):
            # A value built up in several steps is still one blank.
            if name in checked and name not in unchecked_blanks:
                kept.append(f"{name} = ...{comment}")
                unchecked_blanks.add(name)
        done = last
    return re.sub(r"\n{3,}", "\n\n", "\n".join(kept + lines[done:])).strip()


def _sheet_method(node: ast.AST) -> str | None:
    match node:
        case ast.Call(func=ast.Attribute(value=ast.Name(id="sheet"), attr=method)):
            return method
    return None


def _checked_variables(tree: ast.AST) -> set[str]:
    names = set()
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and _sheet_method(call) == "check":
            arguments = [*call.args, *(keyword.value for keyword in call.keywords)]
            if len(arguments) < 2 or not isinstance(arguments[1], ast.Name):
                raise InputError(
                    f"{ast.unparse(call)} would give the answer away. Put it in a variable, and check that."
                )
            names.add(arguments[1].id)
    return names


def _assigned(statement: ast.stmt) -> list[str]:
    """The variables that a statement sets, also inside a loop or a branch."""
    if isinstance(statement, ast.FunctionDef):
        return [statement.name]
    nodes = ast.walk(statement)
    return [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]


def rebuild(path: Path, lessons: Path) -> None:
    """Run the solution at ``path``, store its outputs and write its lesson. A failure changes no file."""
    notebook = tidy(nbformat.read(path, as_version=4))
    lesson = derive(notebook)
    solution = tidy(execute(notebook, path.parent))
    lessons.mkdir(exist_ok=True)
    _copy_data(path.parent, lessons)
    for target, content in ((path, solution), (lessons / path.name, lesson)):
        target.write_text(nbformat.writes(content) + "\n", encoding="utf-8", newline="\n")


def _copy_data(source: Path, target: Path) -> None:
    for name in course_files(source):
        if name.suffix != ".ipynb":
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source / name, target / name)


def main(arguments: list[str] | None = None) -> int:
    """Rebuild the lessons that the command-line ``arguments`` name, or else all. Returns the exit code."""
    parser = argparse.ArgumentParser(prog="python -m pneuteach.notebook.authoring", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="how a solution's file name starts, such as 07")
    parser.add_argument("--root", type=Path, default=Path(__file__).parents[2], help="the folder that has solutions/")
    options = parser.parse_args(arguments)
    folder = options.root / "solutions"
    paths: set[Path] = set()
    for name in options.names or [""]:
        matches = {path for path in folder.glob("*.ipynb") if path.name.startswith(Path(name).name)}
        if not matches:
            parser.error(f"{folder} has no notebook named {name}*.ipynb.")
        paths |= matches
    failed = False
    for path in sorted(paths):
        try:
            rebuild(path, options.root / "lessons")
            print(f"{path.name}: executed, and its lesson written")
        except (InputError, NotJSONError, SyntaxError, CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            failed = True
            print(f"{path.name}: left unchanged. " + re.sub(r"\x1b\[[\d;]*m", "", str(error)), file=sys.stderr)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
