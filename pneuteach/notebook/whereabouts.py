"""Which file is the running notebook? A kernel is not told reliably, so there are several ways to find out."""

import contextlib
import itertools
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.notebook import output
from pneuteach.notebook.output import kernel_shell, request
from pneuteach.tutor.notebook_file import NotebookFile

_SUFFIX = ".ipynb"
_VS_CODE, _JUPYTER = "__vsc_ipynb_file__", "JPY_SESSION_NAME"
_RUNNERS = {"jupyter-execute", "jupyter-nbconvert", "nbconvert"}


@dataclass(frozen=True)
class Whereabouts:
    """`path` is the notebook, which need not exist. If it cannot be told, `candidates` are the files that it may be."""

    path: Path | None = None
    candidates: tuple[Path, ...] = ()


def find_notebook(may_guess: bool) -> Whereabouts:
    """The file that the front end names. Failing that, if `may_guess`, the one in this folder with the running cell."""
    named = _named_to_a_runner() or _path_from_front_end()
    if len(named) == 1 and named[0].is_file():
        return Whereabouts(named[0])
    if len(named) == 1:
        # It was renamed after its kernel started, so it is no file that has been run under its present name.
        renamed = [path for path in _with_running_cell(notebooks_in(named[0].parent)) if not _has_run_as_itself(path)]
        return _one_of(renamed, otherwise=named[0])
    if not named and may_guess:
        return _one_of(_with_running_cell(notebooks_in(Path.cwd())))
    return _one_of(_with_running_cell(named))


def _one_of(candidates: list[Path], otherwise: Path | None = None) -> Whereabouts:
    if len(candidates) == 1:
        return Whereabouts(candidates[0])
    return Whereabouts(otherwise, tuple(candidates))


def notebooks_in(folder: Path) -> list[Path]:
    """The notebooks directly in `folder`, in the order of their names."""
    return sorted(folder.glob(f"*{_SUFFIX}"))


def file_number(path: Path | None) -> int:
    """What the disk knows a file by, whatever its name. 0 if there is no file, or no such number."""
    try:
        return path.stat().st_ino if path else 0
    except OSError:
        return 0


def moved_to(path: Path, number: int) -> Path | None:
    """Where the file with this number has gone, if it was renamed or moved nearby. A kernel is not told."""
    # Some programs save by making a new file, and then the old number may pass to any other notebook.
    file = read_saved(path)
    if file and any(each.run == output.RUN for each in file.outputs):
        return None
    found = (each for each in _notebooks_near(path.parent) if file_number(each) == number)
    return next((each for each in found if each.name == path.name or not _has_run_as_itself(each)), None)


def _notebooks_near(folder: Path) -> Iterator[Path]:
    """Those in this folder, in the one above, and one folder down from either. No trash folder is among them."""
    for place in (folder, folder.parent):
        with contextlib.suppress(OSError):
            yield from place.glob(f"*{_SUFFIX}")
            yield from place.glob(f"[!.]*/*{_SUFFIX}")


def read_saved(path: Path) -> NotebookFile | None:
    """The notebook or hand-in file at `path`, if there is a sound one."""
    try:
        return NotebookFile(path.read_bytes())
    except (OSError, InputError):
        return None


def name_from_front_end() -> str:
    """The notebook's path as the front end gave it to the kernel, or "".

    VS Code comes first, since its kernel may have been started by a Jupyter server for another file.
    """
    variables = getattr(kernel_shell(), "user_ns", {})
    return str(variables.get(_VS_CODE) or os.environ.get(_VS_CODE) or os.environ.get(_JUPYTER, ""))


def _path_from_front_end() -> list[Path]:
    name = name_from_front_end()
    if not name.casefold().endswith(_SUFFIX):
        return []
    # An older server gives a path from its own root, and a container has other folders. The kernel starts beside it.
    told, beside = Path(name), Path.cwd() / Path(name).name
    is_believed = told.is_absolute() and (told.is_file() or (told.parent.is_dir() and not beside.is_file()))
    return [told if is_believed else beside]


def _named_to_a_runner() -> list[Path]:
    """`jupyter execute` and nbconvert tell the kernel nothing, but their own command line has the name."""
    if not kernel_shell():
        return []
    import psutil

    with contextlib.suppress(psutil.Error, OSError, ValueError):
        runner = psutil.Process(os.getppid())
        words = runner.cmdline()
        if _RUNNERS & {Path(word).stem for word in words[:3]}:
            inputs = [word for before, word in itertools.pairwise(words) if before != "--output"]
            paths = (Path(runner.cwd(), word.removesuffix(_SUFFIX) + _SUFFIX) for word in inputs)
            return [path.resolve() for path in paths if os.path.isfile(path)]  # noqa: PTH113  (any word may come)
    return []


def _with_running_cell(paths: Iterable[Path]) -> list[Path]:
    source = request("content", "code").split()
    if not source:
        return []
    return [path for path in paths if _has_cell(path, source)]


def _has_cell(path: Path, words: list[str]) -> bool:
    file = read_saved(path)
    return file is not None and any(source.split() == words for source in file.code)


def _has_run_as_itself(path: Path) -> bool:
    file = read_saved(path)
    return file is not None and any(each.notebook == path.name for each in file.outputs)
