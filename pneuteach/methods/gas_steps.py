"""The steps that give the gas's state at each station of a line at one temperature."""

from pneuteach.calculation import STANDARD
from pneuteach.equation import Equation
from pneuteach.methods import derivations
from pneuteach.methods.line_steps import LineSteps
from pneuteach.methods.properties import STANDARD_PRESSURE, STANDARD_TEMPERATURE, si
from pneuteach.methods.sections import State
from pneuteach.methods.stations import entry_at
from pneuteach.physics import flow, friction
from pneuteach.physics import notation as n

P_a = n.P.like("P_a", "ambient_pressure", "P_a", "ambient pressure", role="ambient pressure")
_density_from_ambient = Equation(
    flow.density_at_pressure.title, n.rho_g, "rho_0 * (P / P_0)", (n.rho_0, n.P, n.P_0),
    idea=flow.density_at_pressure.idea, source=flow.density_at_pressure.source,
)  # fmt: skip


class GasSteps(LineSteps):
    """For a method whose gas expands along the line. A step for a station is added on first use.

    A `size` is the tag of a size of pipe: "" for `D` and `A`, "_2" for `D_2` and `A_2`.
    """

    def add_gas(self, gas_rate: float | None = None) -> None:
        """Add the gas, after `P_a` and the area `A` at station a. `gas_rate`, in kg/s, overrides the line's amount.

        A standard flow at the standard temperature is worked from that flow, as the handout does (`from_flow`).
        Any other gas is worked from its mass rate.
        """
        gas = self.line.gas
        is_standard = abs(si(gas.temperature) - si(STANDARD_TEMPERATURE)) < 1e-6 and gas.density is None
        self.from_flow = gas.flow is not None and is_standard and gas_rate is None
        self._velocities: dict[tuple[str, str], str] = {}  # names, by station and size
        if gas.density is None:
            self.give_ideal_gas()
        if self.from_flow:
            self.give_standard_flow()
            self.give(n.P, STANDARD_PRESSURE, "P_std", at=STANDARD, meaning="standard pressure")
            self.step("rho_std", flow.gas_density, at=STANDARD, latex=n.rho_std.latex, P="P_std")
            self.step("V_std", flow.velocity_at_pressure, at=STANDARD, P="P_std")
            return
        if gas.density is None:
            self.step("rho_0", flow.gas_density, at=STANDARD, latex=n.rho_0.latex, meaning=n.rho_0.meaning, P="P_a")
        else:
            self.give_key(
                n.rho_g, "gas.density", name="rho_0", at=STANDARD, latex=n.rho_0.latex, meaning=n.rho_0.meaning
            )
        if gas_rate is not None:
            self.give_si(n.w_g, gas_rate)
            self.calculation.derivations["w_g"] = derivations.gas_rate_by_trial
        elif gas.pickup_velocity is None:
            self.add_gas_rate()
        else:
            derivations.give_pickup_velocity(self.calculation)
            self.step("w_g", flow.gas_rate_from_velocity, rho_g="rho_0", V="V_pickup")
        meaning = "gas velocity at ambient pressure"
        self.step("V_0", flow.gas_velocity, at=STANDARD, latex="V_0", meaning=meaning, rho_g="rho_0")

    def loading(self) -> str:
        """The name of the loading."""
        return self.step_once("mu", flow.loading_from_flow if self.from_flow else flow.loading)

    def density(self, station: str) -> str:
        """The name of the density at a station whose pressure is known."""
        name, pressure = entry_at("rho", station), entry_at("P", station)
        latex = rf"\rho_{{{station}}}".replace("′", "'")
        if self.from_flow:
            return self.step_once(name, flow.density_at_pressure, at=station, latex=latex, P=pressure)
        return self.step_once(name, _density_from_ambient, at=station, latex=latex, P=pressure, P_0="P_a")

    def velocity(self, station: str, size: str = "") -> str:
        """The name of the velocity at a station. Where the pipe changes size, a station has two."""
        name = entry_at("V", station)
        if name in self.entries:
            name += size or "_1"
        name, area = self._velocities.setdefault((station, size), name), "A" + size
        if self.from_flow:
            return self.step_once(name, flow.velocity_at_pressure, at=station, A=area, P=entry_at("P", station))
        return self.step_once(name, flow.gas_velocity, at=station, A=area, rho_g=self.density(station))

    def gas_at(self, station: str, size: str = "") -> dict[str, str]:
        """The inputs `V` and `rho_g` of a step that is worked at this station."""
        return {"V": self.velocity(station, size), "rho_g": self.density(station)}

    def state(self, station: str, distance: float, size: str = "") -> State:
        """The gas at a station, `distance` metres from the feed point."""
        local = self.gas_at(station, size)
        names = (entry_at("P", station), local["rho_g"], local["V"])
        return State(station, distance, *(float(self.values[name]) for name in names))

    def fanning_factor(self, size: str, V: str, rho_g: str) -> str:
        """The name of f from the roughness. Any station's gas will do: rho_g V is the same all along one size."""
        D, Re, f = "D" + size, "Re" + size, "f" + size
        self.step_once(Re, flow.reynolds_number, latex=n.Re.latex + size, V=V, rho_g=rho_g, D=D)
        return self.step_once(f, friction.churchill, latex=f, Re=Re, D=D)

    def add_pressure(self, known: str, unknown: str, drop: str) -> None:
        """Add the pressure at station `unknown`, from that at `known` and the entry for the drop between them."""
        self.step(entry_at("P", unknown), self.onward, at=unknown, P=entry_at("P", known), dP=drop)
