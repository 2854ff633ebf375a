"""Fails a run that adds, changes or removes a file of the project."""

import contextlib
import os
import tempfile
from pathlib import Path

import psutil
import pytest

CACHES = {".git", "__pycache__", ".pytest_cache", ".mypy_cache", ".ruff_cache"}


def pytest_configure(config):
    os.environ["PNEUTEACH_REMEMBER"] = "0"
    if not hasattr(config, "workerinput"):  # the workers inherit the variables, and one guard watches them all
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", folder_for_hypothesis(config))
        config.pluginmanager.register(Guard(config.rootpath))


def folder_for_hypothesis(config):
    if hasattr(config, "cache"):
        return str(config.cache.mkdir("hypothesis"))
    scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    config.add_cleanup(scratch.cleanup)
    return scratch.name


class Guard:
    def __init__(self, root):
        self.root = root
        self.logs = files_open_in_this_pipeline()
        self.before = files_under(root)
        self.touched = []

    @pytest.hookimpl(tryfirst=True)  # before pytest writes a report that was asked for
    def pytest_sessionfinish(self, session):
        differing = {path for path, _ in self.before.items() ^ files_under(self.root).items()}
        self.touched = sorted(differing - self.logs)
        if self.touched and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    @pytest.hookimpl(trylast=True)
    def pytest_terminal_summary(self, terminalreporter):
        if self.touched:
            terminalreporter.section("FAILED: the source tree changed during the run", red=True, bold=True)
            for path in self.touched:
                terminalreporter.line(path.relative_to(self.root).as_posix())
            terminalreporter.line("Unless you changed these yourself, a test did. Let it write under tmp_path.")


def files_under(root):
    """The size and the time of the last change of each file, outside caches and virtual environments."""
    found = {}
    for folder, folders, names in os.walk(root):
        folders[:] = [name for name in folders if name not in CACHES and not Path(folder, name, "pyvenv.cfg").exists()]
        for path in (Path(folder, name) for name in names):
            status = path.lstat()
            found[path] = (status.st_size, status.st_mtime_ns)
    return found


def files_open_in_this_pipeline():
    """Such as the log of `pytest > log` or `pytest | tee log`, which no test wrote."""
    process = psutil.Process()
    parent = process.parent()
    found = set()
    for member in parent.children() if parent else [process]:
        with contextlib.suppress(psutil.Error):
            found.update(Path(file.path) for file in member.open_files())
    return found
