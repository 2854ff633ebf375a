"""The kernel's side of a notebook: the request that is being served, and showing an output."""

import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ipykernel.zmqshell import ZMQInteractiveShell

Bundle = dict[str, str]  # the forms of one output, by their MIME type
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
RUN = os.urandom(4).hex()  # tells this kernel's outputs from those left by another


def kernel_shell() -> "ZMQInteractiveShell | None":
    """The IPython shell if this is a notebook's kernel, or else None."""
    if "IPython" not in sys.modules:
        return None
    shell = sys.modules["IPython"].get_ipython()
    return shell if hasattr(shell, "kernel") else None


def request(part: str, field: str) -> str:
    """A field of the message that is being served, which runs a cell or comes from a widget. Empty if there is none."""
    shell = kernel_shell()
    if shell is None:
        return ""
    try:
        return str(shell.kernel.get_parent()[part][field])
    except (AttributeError, LookupError, TypeError):
        return ""


def cell_run() -> str:
    """A name for this run of the running cell. It is empty outside a notebook."""
    return request("header", "msg_id")


def show(
    bundle: Mapping[str, object], metadata: dict[str, object] | None = None, name: str = "", again: bool = False
) -> None:
    """Add an output to the running cell. With `again`, rewrite the outputs that were shown under `name` instead."""
    if kernel_shell():
        from IPython.display import display

        display(bundle, raw=True, metadata=metadata, display_id=name or None, update=again)


def without_kernel(thing: str) -> str:
    """HTML for below a widget, which it calls `thing`. As an ordinary output, it stays when the widget is gone."""
    return (
        '<div style="font-size:90%;font-style:italic;max-width:760px">'
        f"If you see no {thing} above, or nothing responds, choose <b>Run ▸ Run All Cells</b>. "
        "Your answers are kept.</div>"
    )


class Shown:
    """Something that shows itself as soon as it is made, since a cell may hold several and each must leave its record.

    As the value of that same cell, it does not show a second time.
    """

    _shown_in: str | None = None

    def _bundle(self) -> Bundle:
        raise NotImplementedError

    def _show(self, metadata: dict[str, object] | None = None, name: str = "") -> None:
        show(self._bundle(), metadata, name)
        self._shown_in = cell_run()

    def _ipython_display_(self) -> None:
        if kernel_shell() is None:
            print(repr(self))
        elif self._shown_in != cell_run():
            self._show()
