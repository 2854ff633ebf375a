"""Shares the tests among the cores, a whole file at a time, since a notebook's cells need one kernel in order."""

import gc
import os
import sys
from pathlib import Path

import psutil
import pytest

MOST_WORKERS = 4  # with more, all would wait for the longest file
# These start first, so that no core is left alone with one of them at the end.
LONGEST = (
    "tests/lessons/test_answers_in_jupyterlab.py",
    "tests/problems/test_every_problem.py",
    "tests/notebook/",
    "tests/lessons/",
    "solutions/",
    "lessons/",
)
LEFT_OUT = str(Path(__file__).with_name("left_out"))

# Here and not in a hook, since nbval imports nbformat before any hook runs.
sys.path.insert(0, LEFT_OUT)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [LEFT_OUT, os.environ.get("PYTHONPATH")]))


def pytest_configure():
    # The arrays are small, and a pool of threads in each kernel only spins on the other worker's core.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    gc.set_threshold(100_000)  # at the usual 700, a tenth of the time goes on looking for garbage


def pytest_collection_finish():
    gc.freeze()  # what has been imported stays


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """One file runs in pytest's own process, where `-s` and breakpoints work."""
    paths = {Path(argument.partition("::")[0]) for argument in config.args}
    if len(paths) == 1 and paths.pop().is_file():
        return 0
    process = psutil.Process()
    cores = len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count()
    return min(cores or 1, MOST_WORKERS)


def pytest_collection_modifyitems(items):
    items.sort(key=turn)


def turn(item):
    return next((place for place, start in enumerate(LONGEST) if item.nodeid.startswith(start)), len(LONGEST))
