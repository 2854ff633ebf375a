"""Carry the givens that an exercise sets into a lesson's line, so that its drawing and its results follow them."""

from collections.abc import Mapping

from pneuteach.errors import InputError
from pneuteach.line import Line, Pipe
from pneuteach.methods.properties import si
from pneuteach.tutor.personal import Picker
from pneuteach.units import Q, Quantity


def set_line(line: Line, pick: Picker, keys: Mapping[str, str]) -> Line:
    """The line with the givens that `pick` sets. `keys` has each given's keys in a line file, with spaces between."""
    changes = {key: value for name, value in pick.givens.items() for key in keys.get(name, "").split()}
    if not changes:
        return line
    if "gas.flow" in changes:
        changes["gas.flow"] = in_scfm(changes["gas.flow"])
    return line.with_changes(changes)


def in_scfm(flow: Quantity) -> Quantity:
    """A given that is a standard flow may be written as a plain volume, which a line would refuse."""
    return Q(si(flow) / si(Q("1 SCFM")), "SCFM")


def total_length(line: Line, kind: str) -> Quantity:
    """The length of all the pipe of one `kind`."""
    return sum((part.length for part in line.route if isinstance(part, Pipe) and part.kind == kind), Q("0 m"))


def stretched(line: Line, kind: str, total: Quantity | None) -> Line:
    """The line with its pipes of one `kind` scaled to this `total`, if there is one. All but the last are round."""
    if total is None:
        return line
    pipes = {index: part for index, part in enumerate(line.route) if isinstance(part, Pipe) and part.kind == kind}
    scale = total.magnitude / si(total_length(line, kind))
    lengths = [float(f"{scale * si(pipe.length):.2g}") for pipe in pipes.values()]
    lengths[-1] = total.magnitude - sum(lengths[:-1])
    changes = zip(pipes, lengths, strict=True)
    return line.with_changes({f"route.{index}.length": Quantity(length, total.units) for index, length in changes})


def set_count(pick: Picker, name: str) -> int | None:
    """The whole number that `pick` sets for this given, if it sets one."""
    if name not in pick.givens:
        return None
    count = float(pick.givens[name].m_as(""))
    if not (count.is_integer() and 1 <= count <= 50):
        raise InputError(f"{name} is a count. Give a whole number from 1 to 50.")
    return int(count)
