"""The kernel's side of a notebook: the request that is being served, and showing an output."""

import os
import sys
from typing import Any

Bundle = dict[str, str]  # the forms of one output, by their MIME type
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
RUN = os.urandom(4).hex()  # tells this kernel's outputs from those left by another


def kernel_shell() -> Any:
    """The IPython shell if this is a notebook's kernel, or else None."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


def request(part: str, field: str) -> str:
    """A field of the message that is being served, which runs a cell or comes from a widget. Empty if there is none."""
    try:
        return str(kernel_shell().kernel.get_parent()[part][field])
    except (AttributeError, LookupError, TypeError):
        return ""


def show(bundle: dict[str, Any], metadata: dict[str, Any] | None = None, name: str = "", again: bool = False) -> None:
    """Add an output to the running cell. With `again`, rewrite the outputs that were shown under `name` instead."""
    if kernel_shell():
        from IPython.display import display

        display(bundle, raw=True, metadata=metadata, display_id=name or None, update=again)


def without_kernel(thing: str) -> str:
    """A line for below a widget. It is an ordinary output, so it is still there when the widget is not."""
    return (
        '<div style="font-size:90%;font-style:italic;max-width:760px">'
        f"If you see no {thing} above, or nothing responds, choose <b>Run ▸ Run All Cells</b>. "
        "Your answers are kept.</div>"
    )


class Shown:
    """Something that shows itself as soon as it is made, since a cell may hold several and each must leave its record.

    As the value of that same cell, it does not show a second time.
    """

    _shown_in: object = None

    def _bundle(self) -> Bundle:
        raise NotImplementedError

    def _show(self, metadata: dict[str, Any] | None = None, name: str = "") -> None:
        show(self._bundle(), metadata, name)
        self._shown_in = request("header", "msg_id")

    def _ipython_display_(self) -> None:
        if kernel_shell() is None:
            print(repr(self))
        elif self._shown_in != request("header", "msg_id"):
            self._show()
