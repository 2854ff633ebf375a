"""What lets an exercise set a lesson's givens: `follows_givens` goes on every lesson's `build`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps

from pneuteach.calculation import Calculation
from pneuteach.course.design_search import fault_at, passing_value
from pneuteach.errors import InputError, look_up
from pneuteach.physics import drag, flow
from pneuteach.tutor.blanks import Design
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity, as_difference

Build = Callable[[Picker], Problem]
Law = Callable[[Values], float]

_AIR_VISCOSITY = 1.82e-5  # Pa s, for a lesson that gives none


def follows_givens(**ties: Law) -> Callable[[Build], Build]:
    """Keep a lesson sound when `pick` sets givens. With none set, `build` is left alone.

    A given that is named in `ties` grows in proportion to its law, unless it is set too. Each design's given moves to
    a value that passes. An error says which givens were set.
    """

    def decorate(build: Build) -> Build:
        @wraps(build)
        def build_with_givens(pick: Picker) -> Problem:
            if not pick.givens:
                return build(pick)
            pick = replace(pick, near=pick.givens)
            own = build(replace(pick, givens={})).calculation
            try:
                pick = replace(pick, givens={name: _plain(own, name, value) for name, value in pick.givens.items()})
                return _with_passing_designs(build, _with_more(pick, _tied(own, pick.givens, ties)))
            except InputError as error:
                listed = ", ".join(f"{name} = {value}" for name, value in pick.givens.items())
                raise type(error)(f"With {listed}: {error}") from None

        return build_with_givens

    return decorate


def falling(size: str = "d_p", density: str = "rho_p") -> Law:
    """The law of a terminal velocity, for the particle whose givens have these names."""

    def terminal_velocity(values: Values) -> float:
        particle = {"eta": _AIR_VISCOSITY, **values, "d_p": values[size], "rho_p": values[density]}
        return drag.terminal_velocity.evaluate(particle)

    return terminal_velocity


def falling_in_ambient_gas(values: Values) -> float:
    """The law of a terminal velocity, where the gas is given by `P_a`, `M` and `T`."""
    return falling()({**values, "rho_g": flow.gas_density.evaluate({**values, "P": values["P_a"]})})


def require(pick: Picker, calculation: Calculation, names: str, holds: bool, fault: str) -> None:
    """Refuse givens that make the key of a blank false, if that blank is asked or leads to one that is.

    `names` are blanks or entries, with spaces between. `fault` says what is amiss, and what to do.
    """
    if pick.givens and not holds and _is_needed(names.split(), pick, calculation):
        raise InputError(f"{fault} Or leave out of ask each blank that is or uses {' or '.join(names.split())}.")


def _is_needed(names: list[str], pick: Picker, calculation: Calculation) -> bool:
    if pick.asked is None:
        return True
    return any({blank, *calculation.behind(blank)}.intersection(names) for blank in pick.asked)


def _with_more(pick: Picker, givens: Mapping[str, Quantity]) -> Picker:
    return replace(pick, givens={**givens, **pick.givens})


def _plain(own: Calculation, name: str, value: Quantity) -> Quantity:
    """A rise of 8 psig is 8 psi. Left as a gauge reading, it would be printed with the atmosphere added."""
    if look_up(name, own.givens, "given").variable.role == "pressure difference":
        return as_difference(value)
    return value


def _tied(own: Calculation, givens: Mapping[str, Quantity], ties: Mapping[str, Law]) -> dict[str, Quantity]:
    """The tied givens that move, to three figures. `own` has the lesson's own numbers."""
    values = dict(own.values)
    for name, value in givens.items():
        values[name] = own.givens[name].variable.read(value)
    tied = {}
    for name, law in ties.items():
        if name in givens:
            continue
        growth = law(values) / law(own.values)
        if abs(growth - 1) > 1e-4:
            tied[name] = Quantity(float(f"{own[name].magnitude * growth:.3g}"), own[name].units)
    return tied


def _with_passing_designs(build: Build, pick: Picker) -> Problem:
    problem = build(pick)
    for name in problem.blanks:
        design = problem.blanks[name]
        if not isinstance(design, Design):
            continue
        calculation = problem.calculation
        together = [name, *(other.name for other in problem.blanks.values() if getattr(other, "after", "") == name)]
        if not _is_needed(together, pick, calculation):
            continue
        fault = fault_at(design, calculation, calculation[name])
        if fault is None:
            continue
        found = passing_value(design, calculation)
        if found is None:
            raise InputError(
                f"No value of the design {name} passes. At {calculation[name]}, a student would be told: {fault} "
                f"Set other givens, or leave {' and '.join(together)} out of ask."
            )
        pick = _with_more(pick, {name: found})
        problem = build(pick)
    return problem
