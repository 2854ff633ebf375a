"""Kovács and Váradi's method: follow the solids and the pressure up a vertical pipe, metre by metre."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from pneuteach.equation import Procedure
from pneuteach.errors import NotCovered
from pneuteach.line import Equipment, Line, Pipe
from pneuteach.methods import properties
from pneuteach.methods.air_lift import shooting
from pneuteach.methods.air_lift.by_hand import between_two_shots
from pneuteach.methods.air_lift.result import LiftResult, leg_sections, remarks
from pneuteach.methods.air_lift.shooting import Leg, Lift
from pneuteach.methods.gas_steps import GasSteps, P_a
from pneuteach.methods.properties import si
from pneuteach.methods.route import in_march_order, part_name
from pneuteach.methods.sections import Section
from pneuteach.methods.stations import station_letters
from pneuteach.physics import air_lift, drag, flow, friction
from pneuteach.physics import notation as n
from pneuteach.physics.sources import KOVACS
from pneuteach.typeset import with_subscript
from pneuteach.units import Quantity
from pneuteach.variable import Variable

METHOD = "air-lift"
_GAS_EQUATIONS = {"consistent": air_lift.consistent, "published": air_lift.published}
_SHARED = (n.w_s, n.w_g, n.d_p, n.rho_p, n.eta, air_lift.k_i, air_lift.Vp_in)
_rho_a = n.rho_g.like("rho_a", "ambient_density", r"\rho_a", "gas density at ambient pressure")


def solve(line: Line) -> LiftResult:
    """Work out a vertical pipe, with any equipment at its end.

    >>> lift = solve(Line.example("fly-ash-lift"))
    >>> round(lift.pressure_drop, 1), round(lift.profile.V_p[-1], 1)
    (56.5 kPa, 22 m/s)
    """
    last_pipe = max(index for index, part in enumerate(line.route) if isinstance(part, Pipe))
    for index, part in enumerate(line.route):
        if isinstance(part, Pipe):
            what, is_covered = part_name(part), part.inclination.m_as("deg") > 90 - 1e-9
        elif isinstance(part, Equipment):
            what, is_covered = "equipment ahead of a pipe", index > last_pipe
        else:
            what, is_covered = f"a {part.kind}", False
        if not is_covered:
            raise NotCovered(
                f"route, part {index + 1}: the {METHOD} method does not cover {what}. It covers only vertical pipe, "
                "with any equipment at its end. Use another method for this route."
            )
    for key in ("solids.particle_diameter", "solids.particle_density", "air_lift.impact_factor"):
        line.require(key, METHOD)
    return _Riser(line).result()


def _leg_variables(tag: str) -> list[Variable]:
    """The height, diameter and friction factor of the leg with this tag, such as "_2". A lone leg has no tag."""
    if not tag:
        return [n.H, n.D, n.f]
    return [v.like(v.name + tag, v.keyword + tag, with_subscript(v.latex, tag[1:]), v.meaning) for v in (n.H, n.D, n.f)]


def _lift_from(values: Mapping[str, float], tags: list[str], form: str) -> Lift:
    if not all(0 <= value < float("inf") for value in values.values()):  # a student's numbers come this way too
        raise NotCovered("Every input of the air lift must be a positive number.")
    legs = tuple(Leg(*(float(values[name + tag]) for name in "HDf")) for tag in tags)
    shared = {variable.name: float(values[variable.name]) for variable in _SHARED}
    return Lift(legs, rho_per_P=float(values["rho_a"] / values["P_a"]), gas_equation=_GAS_EQUATIONS[form], **shared)


class _Riser(GasSteps):
    """Builds the calculation, in which the whole integration is one step. The legs come first, then any equipment."""

    def __init__(self, line: Line) -> None:
        super().__init__(line)
        self.pipes = [part for part in line.route if isinstance(part, Pipe)]
        self.equipment = {index: part for index, part in enumerate(line.route) if isinstance(part, Equipment)}
        self.letters, legs = station_letters(line), len(self.pipes)
        self.tags = [""] if legs == 1 else [f"_{number}" for number in range(1, legs + 1)]
        self.foot, self.top = self.letters[0], self.letters[legs]
        self.inputs: dict[str, str] = {}  # the entry behind each symbol of the integration, where their names differ
        self.diameters: dict[float, str] = {}  # the given for each bore
        self.sizes: dict[float, str] = {}  # the tag of each bore's area
        self._give()
        self._add_flow()
        if self.is_pressure:
            self._add_equipment()
            self._add_integration(self.top, air_lift.P_out, self.foot)
        else:
            self._add_integration(self.foot, air_lift.P_in, self.top)
            self._add_equipment()
        self.calculation.group = "The blower"
        self.add_blower(f"P_{self.foot}", f"P_{self.letters[len(line.route)]}")

    def _give(self) -> None:
        line = self.line
        self.calculation.group = "The gas and the pipe"
        self.give_solids(with_terminal_velocity=False)
        self.give_key(air_lift.k_i, "air_lift.impact_factor")
        self.give_key(air_lift.Vp_in, "air_lift.entry_velocity")
        self.give_ambient_pressure()
        self.give_viscosity()
        for index, (tag, diameter) in enumerate(zip(self.tags, line.diameters, strict=False)):
            H, D, _ = _leg_variables(tag)
            meaning = f"height of pipe {index + 1}" if tag else "height"
            self.give_key(n.H, f"route.{index}.length", name=H.name, latex=H.latex, meaning=meaning)
            self.diameters.setdefault(si(diameter), self.calculation.give_bore(index, D.name, latex=D.latex))
        self._size(in_march_order(line, line.diameters)[0])  # GasSteps wants the area at station a to be called A

    def _size(self, diameter: Quantity) -> str:
        """The tag of the area of a pipe of this size. The step is added on first use."""
        bore = si(diameter)
        if bore not in self.sizes:
            tag = self.sizes[bore] = f"_{len(self.sizes) + 1}" if self.sizes else ""
            index, meaning = self.line.diameters.index(diameter), "pipe diameter at the equipment"
            name = self.diameters.get(bore) or self.calculation.give_bore(index, "D_end" + tag, meaning=meaning)
            self.step("A" + tag, flow.pipe_area, latex="A" + tag, D=name)
        return self.sizes[bore]

    def _add_flow(self) -> None:
        line, rate = self.line, None
        if self.is_pressure and line.gas.pickup_velocity is not None:
            rate = self._gas_rate_for(float(si(line.gas.pickup_velocity)))
        self.add_gas(rate)
        if self.from_flow:
            self.step("w_g", flow.gas_rate)
        self.loading()
        density = self.inputs["rho_a"] = self.density("a") if self.from_flow else "rho_0"
        self.give_wall()
        for tag, diameter in zip(self.tags, line.diameters, strict=False):
            if line.pipe.fanning_factor is None:
                self.fanning_factor(tag, self.velocity("a", self._size(diameter)), density)
            else:
                self.inputs["f" + tag] = "f"

    def _gas_rate_for(self, pickup_velocity: float) -> float:
        line = self.line
        known = self.values | {"rho_a": properties.ambient_density(line), "w_g": 1.0}
        still = _lift_from(known | {"f" + tag: 0.0 for tag in self.tags}, self.tags, line.air_lift.gas_momentum)
        roughness = si(properties.roughness(line))

        def with_friction(leg: Leg, rate: float) -> Leg:
            pipe = {"D": leg.D, "k": roughness, "eta": still.eta, "rho_g": 1.0, "V": rate / leg.area}
            from_roughness = friction.churchill.unchecked(pipe | {"Re": flow.reynolds_number.unchecked(pipe)})
            return replace(leg, f=float(line.pipe.fanning_factor or from_roughness))

        def lift_with(rate: float) -> Lift:
            return replace(still, w_g=rate, legs=tuple(with_friction(leg, rate) for leg in still.legs))

        top = float(known["P_a"] + sum(si(part.pressure_drop) for part in self.equipment.values()))
        return shooting.gas_rate_for(lift_with, still.rho_per_P * pickup_velocity * still.legs[0].area, top)

    def _add_equipment(self) -> None:
        self.calculation.group = "The equipment"
        for index in in_march_order(self.line, self.equipment):
            known, unknown = in_march_order(self.line, [self.letters[index], self.letters[index + 1]])
            self.add_pressure(known, unknown, self.calculation.give_equipment(index))

    def _add_integration(self, known: str, start: Variable, unknown: str) -> None:
        form = self.line.air_lift.gas_momentum
        self.calculation.group = "Up the pipe"
        self.inputs[start.name] = f"P_{known}"
        name = self.step(f"P_{unknown}", integration(self.tags, form, self.is_pressure), at=unknown, **self.inputs)
        self.lift = _lift_from(self.calculation.steps[name].arguments(self.values), self.tags, form)
        foot = float(self.values[f"P_{self.foot}"])
        self.profiles = shooting.climb(self.lift, foot, not self.is_pressure)
        self.calculation.derivations[name] = partial(between_two_shots, self.lift, foot)
        # The gas is slowest at the foot, so a worksheet checks choking with these.
        self.velocity(self.foot, self._size(self.line.diameters[0]))
        if self.line.solids.terminal_velocity is None:
            self.step("U_t", drag.terminal_velocity, rho_g=self.density(self.foot))

    def result(self) -> LiftResult:
        line, height = self.line, float(self.profiles[-1].y[-1])
        sections = leg_sections(self.lift, self.profiles, self.letters, float(self.values[f"P_{self.top}"]))
        for index, part in self.equipment.items():
            size = self._size(line.diameters[index])
            inlet, outlet = (self.state(self.letters[joint], height, size) for joint in (index, index + 1))
            drop = {"equipment": float(si(part.pressure_drop))}
            sections.append(Section(part.name, index, si(line.diameters[index]), inlet, outlet, drop))
        cautions, notes = remarks(line, self.lift, self.profiles)
        return LiftResult(line, METHOD, sections, self.calculation, cautions, notes, profiles=self.profiles)


def integration(tags: list[str], form: str, is_pressure: bool) -> Procedure:
    """The step from the pressure at one end of the riser to that at the other. `tags` end the names of its legs."""

    def pressure_at_foot(**values: float) -> float:
        return shooting.inlet_pressure(_lift_from(values, tags, form), float(values["P_out"]))

    def pressure_at_top(**values: float) -> float:
        return float(shooting.climb(_lift_from(values, tags, form), float(values["P_in"]), True)[-1].P[-1])

    idea = "Integrate the solids' velocity and the pressure up the pipe together, with Kaskas's drag."
    if is_pressure:
        title, known, function = "Shooting on the inlet pressure", air_lift.P_out, pressure_at_foot
        words = r"\text{the start that ends at } P_\mathrm{out} \text{ under }"
        idea += " Adjust the inlet pressure until the top comes out at its known pressure."
    else:
        title, known, function = "Integration up the pipe", air_lift.P_in, pressure_at_top
        words = r"\text{the end of }"
    pair = rf"\begin{{cases}} {air_lift.particle_motion.latex} \\[8pt] {_GAS_EQUATIONS[form].latex} \end{{cases}}"
    variables = (known, *_SHARED, P_a, _rho_a, *(variable for tag in tags for variable in _leg_variables(tag)))
    return Procedure(title, n.P, words + pair, variables, function=function, idea=idea, source=KOVACS)
