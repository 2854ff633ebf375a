"""The command and the surroundings that a student's kernel starts with."""

import contextlib
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

MEMORY_LIMIT = 2_000_000_000
FILE_LIMIT = 50_000_000

# Hard limits, which the code that follows cannot raise. Windows has none, and macOS ignores the one on memory.
_LAUNCHER = f"""
import contextlib, os, sys
with contextlib.suppress(ImportError):
    import resource
    for kind, most in (("AS", {MEMORY_LIMIT}), ("FSIZE", {FILE_LIMIT}), ("CORE", 0)):
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(getattr(resource, "RLIMIT_" + kind), (most, most))
sys.path += os.environ["PNEUTEACH_PATH"].split(os.pathsep)
import pneuteach
from ipykernel import kernelapp
kernelapp.launch_new_instance()
"""
_SYSTEM = "/usr /bin /sbin /lib /lib32 /lib64 /nix/store /etc/alternatives /etc/fonts /etc/ld.so.cache /etc/localtime"
_KEPT_VARIABLES = ("PATH", "LANG", "LC_ALL", "LD_LIBRARY_PATH", "SYSTEMROOT", "PATHEXT", "COMSPEC")
_PACKAGE = Path(__file__).absolute().parents[1]


def notice() -> str:
    """What the instructor must know before student code runs."""
    if is_confined():
        return "Each notebook runs inside bubblewrap, without the network or your files."
    state = "does not work on this machine" if shutil.which("bwrap") else "is not installed"
    return f"Student code runs with your rights, and can read or change your files: bubblewrap {state}."


@cache
def is_confined() -> bool:
    """Whether bubblewrap can start this Python. A container or the system's policy may forbid it."""
    if not shutil.which("bwrap"):
        return False
    with tempfile.TemporaryDirectory() as scratch, contextlib.suppress(OSError, subprocess.SubprocessError):
        trial = [*_bubblewrap(Path(scratch)), sys.executable, "-c", "import json"]
        return subprocess.run(trial, capture_output=True, timeout=60).returncode == 0
    return False


def kernel_command(scratch: Path) -> list[str]:
    """The command that starts a kernel. Where bubblewrap works, that kernel can write only in `scratch`."""
    kernel = [sys.executable, "-c", _LAUNCHER, "-f", "{connection_file}", "--HistoryManager.enabled=False"]
    return [*_bubblewrap(scratch), *kernel] if is_confined() else kernel


def _libraries() -> list[str]:
    """Where the packages are. Not all of `sys.path`, which may hold the folder with the keys."""
    specs = map(importlib.util.find_spec, ("ipykernel", "ipywidgets", "matplotlib", "numpy", "pint", "scipy", "sympy"))
    return sorted({str(Path(spec.origin).parents[1]) for spec in specs if spec and spec.origin})


def _bubblewrap(scratch: Path) -> list[str]:
    command = ["bwrap", "--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
    command += ["--proc", "/proc", "--dev", "/dev", "--unsetenv", "JPY_PARENT_PID"]
    python = [sys.prefix, sys.base_prefix, str(Path(sys.executable).resolve().parent)]
    for path in dict.fromkeys([*_SYSTEM.split(), *python, *_libraries(), str(_PACKAGE)]):
        command += ["--ro-bind-try", path, path]
    return [*command, "--bind", str(scratch), str(scratch), "--remount-ro", "/", "--"]


@cache
def _caches() -> dict[str, Path]:
    """Each kernel gets copies of these, since building them takes seconds."""
    import matplotlib.font_manager

    return {
        "pneuteach": platformdirs.user_cache_path("pneuteach", appauthor=False),
        "matplotlib": Path(matplotlib.get_cachedir()),
    }


def prepare(scratch: Path) -> dict[str, str]:
    """Make a home in `scratch`. Returns the kernel's environment, which holds none of the instructor's secrets."""
    home = scratch / "home"
    home.mkdir()
    for name, folder in _caches().items():
        with contextlib.suppress(OSError):
            shutil.copytree(folder, home / name)
    return {
        **{name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ},
        **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "XDG_CACHE_HOME"), str(home)),
        **dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MALLOC_ARENA_MAX", "PYTHONUTF8"), "1"),
        "MPLCONFIGDIR": str(home / "matplotlib"),
        "PNEUTEACH_PATH": os.pathsep.join([*_libraries(), str(_PACKAGE.parent)]),
        "PNEUTEACH_REMEMBER": "0",
    }
