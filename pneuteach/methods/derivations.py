"""How the values that a method takes as given follow from those that a line's file states."""

from dataclasses import replace

from pneuteach.calculation import STANDARD
from pneuteach.equation import Equation, Procedure
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.methods.properties import STANDARD_PRESSURE, STANDARD_TEMPERATURE
from pneuteach.physics import flow, momentum
from pneuteach.physics import notation as n
from pneuteach.physics.sources import DEFINITION
from pneuteach.units import quantity, unit_text
from pneuteach.variable import Variable

_T_std = n.T.like("T_std", "standard_temperature", r"T_\mathrm{std}", "standard temperature")
_turned = n.theta.like("theta", "angle", r"\theta", "angle through which the flow turns")
_density_at_standard = Equation(
    "Gas density at standard conditions", n.rho_std, "rho_0 * (P_std / P_0) * (T / T_std)",
    (n.rho_0, n.P_std, n.P_0, n.T, _T_std),
    idea="The density of a gas goes with its absolute pressure, and inversely with its absolute temperature.",
    source=DEFINITION,
)  # fmt: skip
_ideal_standard_density = Equation(
    "Ideal gas law at standard conditions", n.rho_std, "P_std * M / (R * T_std)", (n.P_std, n.M, n.R, _T_std),
    idea=flow.gas_density.idea, source=flow.gas_density.source,
)  # fmt: skip
_right_angles = Equation(
    "Number of right angles", momentum.N_bends, "theta / (pi / 2)", (_turned,),
    idea="A bend counts as the share of 90° that it turns through.", source=DEFINITION,
)  # fmt: skip


def give_ambient_pressure(calculation: LineCalculation) -> str:
    """Give `P_a`, for a method that has no stations."""
    label = {"latex": "P_0", "meaning": "ambient pressure", "role": "ambient pressure"}
    return calculation.give_key(n.P, "gas.ambient_pressure", name="P_a", **label)


def give_pickup_velocity(calculation: LineCalculation) -> str:
    """Give `V_pickup`."""
    label = {"latex": r"V_\mathrm{pickup}", "meaning": "pick-up velocity"}
    return calculation.give_key(n.V, "gas.pickup_velocity", name="V_pickup", **label)


def _give_temperature(calculation: LineCalculation) -> str:
    return calculation.give_key(n.T, "gas.temperature", meaning="temperature of the gas")


def viscosity(calculation: LineCalculation, name: str) -> None:
    """That of air, where the file gives none."""
    calculation.make_step(name, flow.air_viscosity, T=_give_temperature(calculation))


def standard_density(calculation: LineCalculation, name: str) -> None:
    """From the molar mass, or else from the density that the file gives."""
    calculation.give(n.P, STANDARD_PRESSURE, "P_std", at=STANDARD, meaning="standard pressure")
    calculation.give(_T_std, STANDARD_TEMPERATURE)
    if calculation.line.gas.density is None:
        calculation.make_step(name, _ideal_standard_density)
        return
    density = next(given for given, keys in calculation.keys.items() if keys == ("gas.density",))
    inputs = {"P_0": give_ambient_pressure(calculation), "T": _give_temperature(calculation)}
    calculation.make_step(name, _density_at_standard, rho_0=density, **inputs)


def restating(calculation: LineCalculation, stated: Variable, key: str) -> Procedure:
    """Give the flow in Nm³ or Sm³ that `key` holds. Returns the step from it to the book's standard state."""
    own = calculation[calculation.give_key(stated, key)].units
    unit = n.Q_std.display_unit(calculation.system)
    factor = f"{quantity(1.0, f'{own}').m_as(unit):.5g}"
    state = {"SI": "20 °C and 101.35 kPa", "US": "68 °F and 14.7 psia"}[calculation.system]
    rule = f"1 {own} is {factor} {unit_text(unit)} at the standard state of these formulas, which is {state}."
    return Procedure(
        f"Standard flow from {own}", replace(n.Q_std, domain=stated.domain),
        rf"{factor} \times \text{{the stated number}}", (stated,),
        function=lambda **flows: flows[stated.name],  # a standard unit is restated as it is read
        idea=rule, by_hand=rule, source=DEFINITION,
    )  # fmt: skip


def standard_flow(calculation: LineCalculation, name: str) -> None:
    """From the file's Nm³ or Sm³."""
    stated = n.Q_std.like("Q_gas", "stated_flow", r"Q_\mathrm{gas}", "gas flow, at the standard state of its unit")
    calculation.change(name, meaning=n.Q_std.meaning)
    calculation.make_step(name, restating(calculation, stated, "gas.flow"))


def gas_rate_by_trial(calculation: LineCalculation, name: str) -> None:
    """The pick-up velocity holds at the feed point, whose pressure is known only once the whole line is worked."""
    give_pickup_velocity(calculation)
    calculation.change(name, meaning="mass rate of gas that gives this pick-up velocity at the feed point's pressure")
    calculation.found[name] = ("gas.pickup_velocity",)


def right_angles(calculation: LineCalculation, name: str) -> None:
    """From the angle that the bends turn through in all."""
    count, entry = float(calculation.values[name]), calculation.entries[name]
    meaning = entry.meaning.replace("number of right-angle", "total angle of the")
    angle = calculation.give(_turned, quantity(90 * count, "deg"), f"theta{name.removeprefix('N')}", meaning=meaning)
    calculation.totals[angle] = calculation.totals.pop(name)
    calculation.make_step(name, _right_angles, theta=angle)
