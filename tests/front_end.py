"""An imitation of JupyterLab and its kernel inside the test's own process, quick enough for thousands of steps.

It keeps to what the real one was seen to do in lessons/test_answers_in_jupyterlab.py.
"""

import contextlib
import itertools
import json
import os
import re
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import IPython.display
import ipywidgets

from pneuteach import Worksheet
from pneuteach.classroom.grade import grade
from pneuteach.notebook import page

# Lesson 0: a 4 inch pipe, a sack of 55 lb, and 6 psi over an ambient 13.5 psia.
RIGHT = {"A": "12.566 in^2", "W": "55 lbf", "P": "19.5 psia"}
WRONG = {"A": ("50 in^2", "3 in^2"), "W": ("1770 lbf", "2 lbf"), "P": ("6 psia", "40 psia")}
CELLS = {
    "start": 'sheet = Worksheet("start")',
    **{blank: f'sheet.check("{blank}", ...)' for blank in RIGHT},
    "progress": "sheet.progress()",
    "form": "form = sheet.form()\nform._ipython_display_()",
    "hand-in": "my_file = sheet.hand_in()",
}
_numbers = itertools.count()


def write_lesson(path):
    path.parent.mkdir(exist_ok=True)
    cells = [
        {"cell_type": "code", "id": name, "source": source, "outputs": [], "metadata": {}, "execution_count": None}
        for name, source in CELLS.items()
    ]
    path.write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}))
    return path


def graded(*paths, problem="start", **options):
    """The one result for these files."""
    (result,) = grade(problem, paths, Path(paths[0]).parent / "marks", **options).results
    return result


def statuses(result):
    return {name: mark.status for name, mark in result.marks.items() if mark.status != "blank"}


class Tab:
    """An open notebook with a kernel of its own. Without `is_named`, that kernel is not told the file's name."""

    def __init__(self, path, extension=True, remember=True, is_named=True):
        self.path, self.extension, self.remember, self.is_named = path, extension, remember, is_named
        self.restart()
        self.reload()

    def restart(self):
        self._request = {}
        kernel = SimpleNamespace(get_parent=lambda: self._request)
        self._shell = mock.NonCallableMock(["kernel", "custom_exceptions"], kernel=kernel, custom_exceptions=(None,))
        self._told, self._run, self._count = self.path, f"run-{next(_numbers)}", 0
        self._pages = {}
        self.names = {"Worksheet": Worksheet}

    def reload(self):
        """The page comes from disk again, and no longer hears of the outputs that are there."""
        self.cells = {cell["id"]: cell for cell in json.loads(self.path.read_bytes())["cells"]}
        self._session, self._heard = f"page-{next(_numbers)}", {}
        self._catch_up()

    def paste(self, cell):
        self.cells[cell["id"]] = json.loads(json.dumps(cell))
        self._catch_up()

    def _catch_up(self):
        if self.extension and "sheet" in self.names:
            found = [output["metadata"] for cell in self.cells.values() for output in cell["outputs"]]
            with self._serving():
                page.resend_outputs(
                    json.dumps([each for each in found if each.get("pneuteach_output", {}).get("name")])
                )

    @property
    def content(self):
        return json.dumps({"cells": list(self.cells.values()), "metadata": {}, "nbformat": 4, "nbformat_minor": 5})

    def save(self):
        self.path.write_text(self.content)
        return self.path

    def rename(self, name):
        self.path = self.path.rename(self.path.parent / name)

    def clear_outputs(self):
        self._heard = {}
        for cell in self.cells.values():
            cell.update(outputs=[], execution_count=None)

    def run(self, name, source=None):
        """Run a cell, with a new `source` if one is given. Returns the text of its outputs."""
        cell = self.cells.setdefault(name, {"cell_type": "code", "id": name, "metadata": {}})
        self._count += 1
        cell.update(source=source or cell["source"], outputs=[], execution_count=self._count)
        with self._serving(cell):
            exec(cell["source"], self.names)
        return self.text(name)

    def run_all(self):
        for name in list(self.cells):
            self.run(name)
        return self

    def check(self, blank, answer):
        return self.run(blank, f'sheet.check("{blank}", "{answer}")')

    def type(self, blank, answer):
        with self._serving():
            self.names["form"].boxes[blank].value = answer

    def text(self, name):
        return "\n".join(output["data"]["text/plain"] for output in self.cells[name]["outputs"])

    @property
    def has_form(self):
        return "form" in self.names and bool(self.cells["form"]["outputs"])

    @property
    def badges(self):
        found = {row.name: re.search(r"(\w+)</span>", row.badge.value) for row in self.names["form"]._rows}
        return {name: match[1] for name, match in found.items() if match}

    @property
    def warnings(self):
        """The blanks at which the form says that a save would not keep the answer."""
        rows = () if self.extension or not self.has_form else self.names["form"]._rows
        return {row.name for row in rows if row.warning.layout.display != "none"}

    @contextlib.contextmanager
    def _serving(self, cell=None):
        self._request = {
            "header": {"msg_id": f"request-{next(_numbers)}", "session": self._session},
            "content": {"code": cell["source"]} if cell else {},
            "metadata": {"cellId": cell["id"]} if cell else {},
        }

        def display(data, raw, metadata, display_id, update):
            output = json.loads(json.dumps({"output_type": "display_data", "data": data, "metadata": metadata or {}}))
            for old in self._outputs_named(display_id):
                old.update(output)
            if not update:
                cell["outputs"].append(output)
                self._heard.setdefault(display_id, []).append(output)

        variables = {"PNEUTEACH_REMEMBER": "01"[self.remember], "JPY_SESSION_NAME": str(self._told) * self.is_named}
        with (
            mock.patch.dict(os.environ, variables),
            mock.patch.object(IPython, "get_ipython", lambda: self._shell),
            mock.patch.object(IPython.display, "display", display),
            mock.patch("pneuteach.notebook.output.RUN", self._run),
            mock.patch.object(page, "_PAGES", self._pages),
            # No browser listens, and packing each widget for one would take most of a test's time.
            mock.patch.object(ipywidgets.Widget, "get_state", lambda *_, **__: {}),
            contextlib.chdir(self._told.parent),
        ):
            yield

    def _outputs_named(self, name):
        if not name or not self.extension:
            return self._heard.get(name, []) if name else []
        outputs = [output for cell in self.cells.values() for output in cell["outputs"]]
        return [output for output in outputs if output["metadata"].get("pneuteach_output", {}).get("name") == name]
