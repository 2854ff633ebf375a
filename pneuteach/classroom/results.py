"""The folder of results. It lists the files that it holds, so that only those are ever replaced or passed over."""

import contextlib
import json
import os
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.files import write_atomically

LIST_NAME = ".pneuteach-results.json"
VERSION = 1


def _listed_in(folder: Path) -> frozenset[str]:
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        stored = json.loads((folder / LIST_NAME).read_bytes())
        if stored["version"] == VERSION:
            return frozenset(map(str, stored["files"]))
    return frozenset()


class ResultsFolder:
    """The `folder` that a grading writes into. Its methods take files' names relative to that folder."""

    def __init__(self, folder: Path) -> None:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file. Give --out the name of a folder.")
        self.folder = folder
        self._listed_in = lru_cache(_listed_in)
        self._earlier = _listed_in(folder)

    def is_result(self, path: Path) -> bool:
        """Whether some grading wrote this file, into this folder or another."""
        return any(path.relative_to(folder).as_posix() in self._listed_in(folder) for folder in path.parents[:2])

    def check_free(self, names: Iterable[str]) -> None:
        """Raise InputError if writing any of `names` would replace a file that no grading wrote."""
        for name in names:
            if name not in self._earlier and os.path.lexists(self.folder / name):
                raise InputError(
                    f"{self.folder / name} is not from an earlier grading, so it is kept. "
                    "Move it, or give --out another folder."
                )

    def claim(self, names: list[str]) -> None:
        """List the files before they are written, so that a grading that is interrupted can be run again."""
        self.check_free(names)
        self._write_list([*self._earlier, *names])

    def tidy(self, names: list[str]) -> None:
        """Remove what an earlier grading wrote and this one did not, such as a page for a withdrawn submission."""
        for path in [*self.folder.glob("*-grades.*"), *self.folder.glob("feedback/*.html")]:
            name = path.relative_to(self.folder).as_posix()
            if name in self._earlier and name not in names:
                path.unlink()
        self._write_list(names)

    def _write_list(self, names: list[str]) -> None:
        write_atomically(self.folder / LIST_NAME, json.dumps({"version": VERSION, "files": sorted(set(names))}))
