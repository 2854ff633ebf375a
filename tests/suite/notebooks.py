"""Runs each notebook under nbval in a scratch folder, and then asks its kernel what nbval cannot.

A lesson must run quietly and stay incomplete. A solution must also hold with personal numbers, and at the ends of its
sliders. Using the same kernel for that saves starting Python and importing the library again.
"""

import os
import re
import shutil
import signal
import tempfile
from pathlib import Path

import nbval.kernel
import nbval.plugin
import pytest
from jupyter_client import BlockingKernelClient
from suite import kernel

PATIENCE = 300  # seconds

FORGET_THE_FIRST_RUN = """
%reset -f
import gc as _gc
from pneuteach.notebook.explorer import Explorer as _Explorer

_earlier = [thing for thing in _gc.get_objects() if type(thing) is _Explorer]
"""

MOVE_EVERY_CONTROL = """
explorers = [thing for thing in _gc.get_objects() if type(thing) is _Explorer and thing not in _earlier]
assert explorers, "The lesson has no sliders."
for explorer in explorers:
    starts = {name: control.value for name, control in explorer.controls.items()}
    for name, control in explorer.controls.items():
        shown = set()
        if hasattr(control, "options"):
            stops = control.options
        else:
            stops = [control.base**end if hasattr(control, "base") else end for end in (control.min, control.max)]
        for stop in stops:
            explorer.set(**starts | {name: stop})
            shown.add((explorer.png, explorer.caption))
        assert len(shown) > 1, f"The control {name} changes nothing."
    control.value = starts[name]  # as a move in the browser does
"""


class ScratchKernel(nbval.kernel.RunningKernel):
    """Runs beside a copy of the data, since every notebook writes a hand-in file. It shares nothing with another."""

    language = "python"

    def __init__(self, kernel_name, cwd, startup_timeout):
        self.scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        shutil.copytree(cwd, self.scratch.name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.ipynb", ".*"))
        self.kc = BlockingKernelClient(connection_file=str(Path(self.scratch.name, ".kernel.json")))
        if os.name == "posix":  # no ports for two kernels to race for
            self.kc.transport, self.kc.ip = "ipc", str(Path(self.scratch.name, ".kernel"))
        self.kc.write_connection_file()
        self.process = kernel.start(self.scratch.name, self.kc.connection_file)
        self.kc.start_channels(hb=False)
        self.kc.wait_for_ready(timeout=startup_timeout)

    def is_alive(self):
        return self.process.is_alive()

    def interrupt(self):
        os.kill(self.process.pid, signal.SIGINT)

    def get_message(self, stream, timeout=None):
        """nbval's own formats every picture for a log that nobody keeps, and gives a busy machine only 5 s."""
        channel = self.kc.iopub_channel if stream == "iopub" else self.kc.shell_channel
        return channel.get_msg(timeout=max(timeout, 60))

    def stop(self):
        self.kc.stop_channels()
        self.process.kill()
        self.process.join()
        self.scratch.cleanup()


class FurtherCells(pytest.Item):
    """Cells to run in a notebook's kernel after its own. None may raise an error or print a warning."""

    def __init__(self, *, sources, **options):
        super().__init__(**options)
        self.sources = sources

    def runtest(self):
        for source in self.sources:
            messages = []
            self.parent.kernel.kc.execute_interactive(
                source, store_history=False, allow_stdin=False, timeout=PATIENCE, output_hook=messages.append
            )
            refuse_complaints(source, [message["content"] for message in messages])

    def reportinfo(self):
        return self.path, 0, self.nodeid


def refuse_complaints(source, outputs):
    for output in outputs:
        if "traceback" in output:
            traceback = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output["traceback"]))
            pytest.fail(f"This cell raised an error:\n{source}\n\n{traceback}", pytrace=False)
        if output.get("name") == "stderr":
            pytest.fail(f"This cell printed a warning:\n{source}\n\n{output['text']}", pytrace=False)


def with_personal_numbers(notebook):
    sources = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    personal = r'Worksheet(\1, student="s1024", seed="autumn")'
    changed = [re.sub(r'Worksheet\(("[^"]+")\)', personal, source) for source in sources]
    return [FORGET_THE_FIRST_RUN, *changed, 'assert sheet.seed == "autumn", "No cell has Worksheet(NAME)."']


def further_cells(notebook):
    if notebook.path.parent.name == "lessons":
        name = "earns nothing that it was not shown"
        return [FurtherCells.from_parent(notebook, name=name, sources=["assert not sheet.progress().complete"])]
    if notebook.path.parent.name == "solutions":
        name = "holds with personal numbers and at the ends of its sliders"
        sources = [*with_personal_numbers(notebook.nb), MOVE_EVERY_CONTROL]
        return [FurtherCells.from_parent(notebook, name=name, sources=sources)]
    return []


def pytest_configure():
    nbval.plugin.RunningKernel = ScratchKernel


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, nbval.plugin.IPyNbFile) and report.passed:
        # nbval skips pictures, whose bytes vary with matplotlib and the fonts. Ours also travel inside HTML.
        collector.sanitize_patterns[r"data:image/png;base64,[A-Za-z0-9+/=]+"] = "PICTURE"
        report.result += further_cells(collector)
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A lesson stores no output to compare with, so nbval would let a warning pass."""
    yield
    if isinstance(item, nbval.plugin.IPyNbCell):
        refuse_complaints(item.cell.source, item.test_outputs)
