"""The givens and steps that the methods share."""

from collections.abc import Mapping, Sequence

from pneuteach.equation import Equation
from pneuteach.line import Line
from pneuteach.methods import derivations, properties
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.methods.sections import Losses
from pneuteach.physics import flow, losses
from pneuteach.physics import notation as n
from pneuteach.units import quantity
from pneuteach.units.convert import has_another_standard
from pneuteach.variable import Variable


def sum_of(title: str, total: Variable, drops: Sequence[Variable], idea: str, source: str = "") -> Equation:
    """The equation that adds `drops` up to `total`."""
    return Equation(title, total, " + ".join(drop.name for drop in drops), drops, idea=idea, source=source)


dP_line = n.dP.like("dP_line", "line_drop", r"\Delta P_\mathrm{line}", "pressure drop of the line")
blower_from_drop = sum_of(
    losses.blower_pressure_rise.title, losses.dP_blower, (dP_line, losses.dP_intake), losses.blower_pressure_rise.idea
)


class LineSteps:
    """A line, and the calculation that a method builds for it. `onward` steps a pressure away from the known end."""

    def __init__(self, line: Line) -> None:
        self.line, self.calculation = line, LineCalculation(line)
        self.entries, self.values = self.calculation.entries, self.calculation.values
        self.give, self.step = self.calculation.give, self.calculation.step
        self.give_key = self.calculation.give_key
        self.is_pressure = line.system == "pressure"
        self.onward = flow.pressure_upstream if self.is_pressure else flow.pressure_downstream

    def step_once(self, name: str, equation: Equation, **inputs: str) -> str:
        """Add a step unless there is an entry of this name. Returns the name."""
        return name if name in self.entries else self.step(name, equation, **inputs)

    def give_si(self, variable: Variable, value: float, name: str = "", *, latex: str = "", meaning: str = "") -> str:
        """Give an SI number, shown in the line's units. Returns its name."""
        shown = variable.to_quantity(float(value), self.line.units)
        return self.give(variable, shown, name, latex=latex, meaning=meaning)

    def give_solids(self, *, with_terminal_velocity: bool = True) -> None:
        """Give `w_s`, `d_p` and `rho_p`, and `U_t` if the line has one."""
        self.give_key(n.w_s, "solids.rate")
        self.give_key(n.d_p, "solids.particle_diameter")
        self.give_key(n.rho_p, "solids.particle_density")
        if with_terminal_velocity and self.line.solids.terminal_velocity is not None:
            self.give_key(n.U_t, "solids.terminal_velocity")

    def give_ambient_pressure(self, meaning: str = "ambient pressure, at a") -> None:
        """Give `P_a`, the pressure at station a."""
        self.give_key(n.P, "gas.ambient_pressure", name="P_a", at="a", meaning=meaning, role="ambient pressure")

    def give_ideal_gas(self) -> None:
        """Give `T` and `M`."""
        self.give_key(n.T, "gas.temperature", meaning="temperature of the gas")
        self.give_key(n.M, "gas.molar_mass")

    def give_standard_flow(self) -> None:
        """Give `Q_std`. Nm³ and Sm³ are restated, since on paper their number would not fit the book's formulas."""
        stated = self.calculation.value_of("gas.flow")
        if not has_another_standard(stated):
            self.give_key(n.Q_std, "gas.flow")
            return
        meaning = f"gas flow at 20 °C and the standard pressure, from {stated}"
        self.give(n.Q_std, quantity(stated.m_as("m^3/h"), "m^3/h"), meaning=meaning)
        self.calculation.keys["Q_std"] = ("gas.flow",)
        self.calculation.derivations["Q_std"] = derivations.standard_flow

    def add_gas_rate(self) -> None:
        """Add `w_g`, for a line that gives its gas as a mass rate or as a standard flow."""
        if self.line.gas.flow is None:
            self.give_key(n.w_g, "gas.mass_rate")
        else:
            self.give_standard_flow()
            self.give_si(n.rho_std, properties.standard_density(self.line))
            self.calculation.derivations["rho_std"] = derivations.standard_density
            self.step("w_g", flow.gas_rate)

    def give_viscosity(self) -> None:
        """Give `eta`: the line's own as it was written, or else that of air."""
        if self.line.gas.viscosity is None:
            self.give_si(n.eta, properties.viscosity(self.line))
            self.calculation.keys["eta"] = ("gas.viscosity",)
            self.calculation.derivations["eta"] = derivations.viscosity
        else:
            self.give_key(n.eta, "gas.viscosity")

    def give_wall(self) -> None:
        """Give, once, the line's Fanning factor `f`, or else the roughness `k` from which to find it."""
        if self.line.pipe.fanning_factor is None and "k" not in self.entries:
            self.give(n.k, properties.roughness(self.line))
            self.calculation.keys["k"] = ("pipe.roughness",)
        elif self.line.pipe.fanning_factor is not None and "f" not in self.entries:
            self.give_key(n.f, "pipe.fanning_factor")

    def give_intake_loss(self) -> None:
        """Give `dP_intake`."""
        self.give(losses.dP_intake, properties.intake_loss(self.line))
        self.calculation.keys["dP_intake"] = ("blower.intake_loss",)

    def add_blower(self, feed: str, end: str) -> None:
        """Add `dP_blower`, from the entries for the pressures at the two ends of the route."""
        self.give_intake_loss()
        self.step("dP_blower", losses.blower_pressure_rise, P_high=feed, P_low=end)

    def losses_in(self, name: str, causes: Mapping[str, str]) -> Losses:
        """A step's drop by cause. `causes` has each one's symbol: the step is worked with the others at zero."""
        step = self.calculation.steps[name]
        values = step.arguments(self.values)
        off = dict.fromkeys(causes.values(), 0.0)
        return {
            cause: float(step.equation.unchecked(values | off | {symbol: values[symbol]}))
            for cause, symbol in causes.items()
            if symbol in values
        }
