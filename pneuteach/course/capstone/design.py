"""The book's last question: a pipe and an air flow that serve whichever method turns out to be right."""

import math
from collections.abc import Callable
from functools import lru_cache

from pneuteach.calculation import Calculation
from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods import solve
from pneuteach.methods.limits import ADVISED_MARGIN, margin_text
from pneuteach.methods.properties import si
from pneuteach.methods.sizing import gas_flow_needed
from pneuteach.physics import notation as n
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.units import Q, quantity
from pneuteach.variable import Variable

METHODS = ("segments", "momentum-balance", "zenz-othmer")
allowance = Variable("allowance", "allowance", "a", "share to add to a predicted pressure drop")

_SLACK = 1e-6  # only for the arithmetic: a design may sit on a limit, but not beyond it
_SCFM, _PSI = si(Q("1 SCFM")), si(Q("1 psi"))


def add_design(calculation: Calculation, line: Line, pick: Picker) -> dict[str, Callable[[Values], str | None]]:
    """Add the limits and the two choices as givens. Returns the function that judges each choice."""

    def resized(diameter: float) -> Line:
        return line.with_changes({"pipe.diameter": quantity(diameter, "m"), "blower.max_pressure_rise": None})

    @lru_cache(maxsize=64)  # every check marks the whole sheet again
    def fault(diameter: float, air: float) -> str | None:
        limits = calculation.values
        if air > limits["Q_max"] * (1 + _SLACK):
            return (
                f"the line takes {math.ceil(air / _SCFM - _SLACK):,} SCFM, which is more than the cyclone can handle."
            )
        trial = resized(diameter).with_changes({"gas.flow": Q(air / _SCFM, "SCFM")})
        results = [solve(trial, method) for method in METHODS]
        margin, method, kind = min((x.margin, result.method, x.kind) for result in results for x in result.limits)
        if margin < ADVISED_MARGIN * (1 - _SLACK):
            return f"the {method} method has the air at only {margin_text(margin)} times the {kind} velocity."
        drop, method = max((si(result.pressure_drop), result.method) for result in results)
        needed = (1 + limits["allowance"]) * drop + limits["dP_intake"]
        if needed > limits["dP_max"] * (1 + _SLACK):
            return (
                f"the {method} method, with the allowance and the intake, calls for "
                f"{math.ceil(100 * needed / _PSI) / 100:.2f} psi. No blower on offer gives that."
            )
        return None

    @lru_cache(maxsize=64)
    def pipe_fault(diameter: float) -> str | None:
        # Above the least safe flow, more air only costs more pressure. So if that flow fails, all do.
        try:
            least = max(si(gas_flow_needed(resized(diameter), method, ADVISED_MARGIN).value) for method in METHODS)
            found = fault(diameter, least)
        except CannotConvey:
            return "No air flow works in this pipe: none keeps the pellets safely airborne by every method."
        return found and f"No air flow works in this pipe. Even with the least that is safe, {found}"

    def flow_fault(values: Values) -> str | None:
        found = fault(float(values["D_new"]), float(values["Q_new"]))
        return found and f"With this flow {found}"

    latex, meaning = r"\Delta P_\mathrm{max}", "highest rating of any blower on offer"
    calculation.give(n.dP, f"{pick('dP_max', 9, [9, 9.5])} psi", "dP_max", latex=latex, meaning=meaning)
    latex, meaning = r"Q_\mathrm{max}", "most air that the cyclone can handle"
    calculation.give(n.Q_std, f"{pick('Q_max', 3400, [3300, 3400, 3500])} SCFM", "Q_max", latex=latex, meaning=meaning)
    calculation.give(n.D, "8 in", "D_new", latex=r"D_\mathrm{new}", meaning="inside diameter of your pipe")
    calculation.give(n.Q_std, "3200 SCFM", "Q_new", latex=r"Q_\mathrm{new}", meaning="standard flow of your blower")
    return {"D_new": lambda values: pipe_fault(float(values["D_new"])), "Q_new": flow_fault}
