"""Give a student their own copy of the lessons, and open it."""

import contextlib
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.files.course import COURSE, course_files
from pneuteach.notebook.journal import Journal


@dataclass
class Copied:
    """What `copy_lessons` did. The paths are relative to ``folder``; ``str()`` gives a report."""

    folder: Path
    added: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)

    def __str__(self) -> str:
        lines = [f"Your workbook is in {self.folder}", *(f"  added {path}" for path in self.added)]
        if not self.added:
            lines.append("There is nothing new to add.")
        if self.kept:
            files = "file" if len(self.kept) == 1 else "files"
            lines.append(f"Kept {len(self.kept)} {files} of yours, unchanged.")
        return "\n".join(lines)


def copy_lessons(folder: str | Path = "workbook", solutions: bool = False) -> Copied:
    """Copy the lessons that ``folder`` lacks, and the solved ones into ``solutions`` inside it if asked."""
    copied = Copied(Path(folder).expanduser().absolute())
    sources = {name: COURSE / "lessons" / name for name in course_files(COURSE / "lessons")}
    if not sources:
        raise InputError(f"There are no lessons in {COURSE / 'lessons'}. Install pneuteach again.")
    if solutions:
        sources |= {"solutions" / name: COURSE / "solutions" / name for name in course_files(COURSE / "solutions")}
    try:
        for name, source in sources.items():
            if _copy_if_new(source, copied.folder / name):
                copied.added.append(name)
            else:
                copied.kept.append(name)
    except OSError as error:
        raise InputError(
            f"Cannot copy the lessons to {copied.folder}: {error.strerror}. Name a folder that you can write to."
        ) from error
    return copied


def _copy_if_new(source: Path, target: Path) -> bool:
    if os.path.lexists(target):
        return False
    content = source.read_bytes()
    target.parent.mkdir(parents=True, exist_ok=True)
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()  # or the next run would keep half a lesson as the student's work
        raise
    Journal.of(target).set_aside()  # of a notebook that had this name
    return True


def open_lab(folder: str | Path = "workbook") -> int:
    """Run this interpreter's JupyterLab in ``folder``, on the first lesson, and return its exit code."""
    folder = Path(folder).expanduser().absolute()
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}. Make it with: pneuteach start")
    lessons = [folder / name for name in course_files(COURSE / "lessons") if name.suffix == ".ipynb"]
    first = [str(path) for path in lessons if path.exists()][:1]
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder}", *first]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")  # in a container, root is often the only user
    lab = subprocess.Popen(command, cwd=folder)
    while True:
        # Ctrl-C reaches JupyterLab too, which asks before it stops.
        with contextlib.suppress(KeyboardInterrupt):
            return lab.wait()
