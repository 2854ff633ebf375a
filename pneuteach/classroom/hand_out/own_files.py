"""Keep what `assign` wrote out of the submissions, where the two lie in one folder."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pneuteach.classroom.hand_out.memory import KEYS, digest
from pneuteach.classroom.hand_out.opened import HandOut
from pneuteach.classroom.submission import listed
from pneuteach.classroom.uploads import find_files


def without_own_files(hand_out: HandOut, paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """Paths to all under `paths` but the hand-out's own files, and a note on any that were passed over.

    A notebook or a table that was worked in where it lies is a submission. So is the filled table, if it is named.
    """
    folder = hand_out.folder.resolve()
    found = set(find_files(paths, lambda path: False))
    named = {path.resolve() for path in paths}
    own = {file for file in found if _is_own(hand_out, file)} - (named & {folder / KEYS / "answers.csv"})
    if not own:
        return list(paths), []
    names = sorted({_top_name(file, folder) for file in own})
    note = f"Passed over the hand-out's own files, which hold no student's work: {listed(names, 6)}."
    return list(_leading_to(found - own, own, paths)), [note]


def _is_own(hand_out: HandOut, file: Path) -> bool:
    folder = hand_out.folder.resolve()
    if file.is_relative_to(folder):
        place = file.relative_to(folder)
        if place.parts[0] in (KEYS.name, "sheets", "all-sheets.html"):
            return True
        if written := hand_out.memory.written.get(place.as_posix()):
            return _digest_of(file) == written
    # The roster may lie among the submissions too.
    roster = folder / KEYS / hand_out.memory.roster
    return file.suffix.casefold() == roster.suffix and _digest_of(file) == (_digest_of(roster) or "")


def _digest_of(file: Path) -> str | None:
    try:
        return digest(file.read_bytes()) if file.is_file() else None
    except OSError:
        return None


def _top_name(file: Path, folder: Path) -> str:
    if not file.is_relative_to(folder):
        return file.name
    first, *rest = file.relative_to(folder).parts
    return f"{first}/" if rest else first


def _leading_to(wanted: set[Path], own: set[Path], paths: Sequence[Path]) -> Iterator[Path]:
    """A folder stays whole if it can, since its name may say whose work it holds."""
    for path in paths:
        real = path.resolve()
        if not any(file.is_relative_to(real) for file in wanted):
            continue
        if any(file.is_relative_to(real) for file in own):
            yield from _leading_to(wanted, own, [each for each in sorted(path.iterdir()) if not _is_loop(each)])
        else:
            yield path


def _is_loop(path: Path) -> bool:
    return path.is_symlink() and path.parent.resolve().is_relative_to(path.resolve())
