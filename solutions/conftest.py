"""Makes nbval's strict comparison repeatable, and keeps what the solutions write out of this folder."""

import os
import shutil
import tempfile

import nbval.plugin

os.environ["PNEUTEACH_REMEMBER"] = "0"


def pytest_collectstart(collector):
    # nbval skips pictures, whose bytes vary with matplotlib and the fonts. Ours also travel inside HTML.
    if hasattr(collector, "sanitize_patterns"):
        collector.sanitize_patterns[r"data:image/png;base64,[A-Za-z0-9+/=]+"] = "PICTURE"


class ScratchKernel(nbval.plugin.RunningKernel):
    """Runs beside a copy of the data, since every solution writes a hand-in file."""

    def __init__(self, kernel_name, cwd=None, **options):
        self.scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        shutil.copytree(cwd, self.scratch.name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.ipynb", ".*"))
        super().__init__(kernel_name, cwd=self.scratch.name, **options)

    def stop(self):
        super().stop()
        self.scratch.cleanup()


nbval.plugin.RunningKernel = ScratchKernel
