"""Where the lessons and their solutions are kept."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the notebooks inside the package; a checkout has them beside it.
COURSE = _PACKAGE / "_course"
if not COURSE.is_dir():
    COURSE = _PACKAGE.parent


def course_files(folder: Path) -> list[Path]:
    """The notebooks and data files under ``folder``, relative to it."""
    names = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and path.name != "conftest.py")
    return sorted(name for name in names if not any(part.startswith((".", "__")) for part in name.parts))
