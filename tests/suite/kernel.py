"""A new kernel for each notebook, forked on Linux from a process that has imported the libraries of others.

Importing them is a third of a lesson's run. pneuteach is not among them: each notebook imports it for itself.
"""

import gc
import multiprocessing
import os
import sys
import threading

IMPORTED_ONCE = [
    "ipykernel.debugger",
    "ipykernel.kernelapp",
    "ipywidgets",
    "matplotlib.backends.backend_agg",
    "matplotlib.figure",
    "pint",
    "pydantic.main",
    "scipy.integrate",
    "scipy.optimize",
    "sympy",
    "sympy.tensor.tensor",
]


def start(folder, connection_file):
    """Returns the kernel's process."""
    if sys.platform == "linux":
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(IMPORTED_ONCE)
    else:
        context = multiprocessing.get_context("spawn")
    environment = os.environ | {"PNEUTEACH_REMEMBER": "0"}
    process = context.Process(target=serve, args=(folder, connection_file, environment), daemon=True)
    process.start()
    return process


def serve(folder, connection_file, environment):
    os.environ.update(environment)
    os.chdir(folder)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(nowhere, stream)
    gc.freeze()
    gc.set_threshold(100_000)  # see parallel.py
    threading.Thread(target=end_with_the_tests, daemon=True).start()

    import matplotlib
    from ipykernel.kernelapp import IPKernelApp

    # A kernel asks for this by a variable, which matplotlib has already read.
    matplotlib.rcParams["backend"] = "module://matplotlib_inline.backend_inline"
    # Two kernels can lock each other out of a history file.
    IPKernelApp.launch_instance(["-f", connection_file, "--HistoryManager.hist_file=:memory:"])


def end_with_the_tests():
    multiprocessing.parent_process().join()
    os._exit(1)
