"""The lecture's method: one gas density for the whole line, and a momentum balance on each kind of leg."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from pneuteach.equation import Equation
from pneuteach.errors import CannotConvey
from pneuteach.line import Bend, Equipment, Line, Pipe
from pneuteach.methods import derivations
from pneuteach.methods.line_steps import LineSteps, blower_from_drop, dP_line, sum_of
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result
from pneuteach.methods.route import STEP_IS_FREE, check_parts, size_tags
from pneuteach.methods.sections import Losses, Section, lay_out
from pneuteach.physics import drag, flow, friction, momentum, particle_velocity, slip, wall_friction
from pneuteach.physics import notation as n
from pneuteach.typeset import with_subscript

METHOD = "momentum-balance"
_LARGE_SHARE = 0.1
_HINKLE = {"lecture": particle_velocity.hinkle_lecture, "handout": particle_velocity.hinkle_handout}
_SAME_IN_ANY_BORE = (drag.terminal_velocity, *_HINKLE.values())
_CAUSES = {"gas friction": "F_gw", "solids friction": "F_pw", "lift": "rho_mix"}


class _Kind(NamedTuple):
    """A kind of leg: the tag in its names, its heading, the equation of its drop, and whether it counts as a riser."""

    tag: str
    title: str
    drop: Equation
    as_riser: bool


_LEVEL = _Kind("h", "horizontal pipe", momentum.level_pipe, as_riser=False)
_RISER = _Kind("v", "vertical pipe", momentum.riser, as_riser=True)
_SLOPE = _Kind("slope", "inclined pipe", momentum.sloping_pipe, as_riser=False)
_BEND = _Kind("bends", "bends", momentum.riser, as_riser=True)
_RATED_BEND = _Kind("rated", "bends of known equivalent length", momentum.riser, as_riser=True)
_KINDS = (_LEVEL, _RISER, _SLOPE, _BEND, _RATED_BEND)  # in the order in which they are worked


class _Leg(NamedTuple):
    """Parts that cost the same per metre, or per bend, wherever they lie on the route. `size` is their pipe's tag."""

    kind: _Kind
    size: str
    degrees: float


def solve(line: Line) -> Result:
    """Work out a line of pipe, bends and equipment whose drop is a small share of its pressure."""
    line.require("solids.particle_diameter", METHOD)
    line.require("solids.particle_density", METHOD)
    check_parts(line, METHOD, covers_any_bend=True)
    balance = _Balance(line)
    sections = balance.sections()
    return Result(line, METHOD, sections, balance.calculation, _cautions(line, sections), balance.notes())


def _leg_of(part: Pipe | Bend, size: str) -> tuple[_Leg, float]:
    """The leg that a part belongs to, and what it adds to that leg: metres of pipe, or right angles turned."""
    if isinstance(part, Pipe):
        degrees = round(part.inclination.m_as("deg"), 9)
        return _Leg({0: _LEVEL, 90: _RISER}.get(degrees, _SLOPE), size, degrees), si(part.length)
    if part.equivalent_length is None:
        return _Leg(_BEND, size, 0.0), part.angle.m_as("deg") / 90
    return _Leg(_RATED_BEND, size, 0.0), si(part.equivalent_length)


class _Balance(LineSteps):
    """Builds the calculation, and finds what each part of the route costs.

    The solids follow one `law`, that of _LEVEL or of _RISER. A value that holds under both has a law of None.
    """

    def __init__(self, line: Line) -> None:
        super().__init__(line)
        self.sizes = size_tags(line.diameters)
        self.names: dict[tuple[str, _Kind | None], dict[str, str]] = defaultdict(dict)  # by size and law, then symbol
        self.drops: list[str] = []  # the entries that add up to the line's drop
        self.losses: dict[int, Losses] = {}
        self.slopes = 0
        self.legs: dict[_Leg, dict[int, float]] = defaultdict(dict)  # what each part adds, by its index
        for index, part in enumerate(line.route):
            if isinstance(part, Pipe | Bend):
                leg, amount = _leg_of(part, self.sizes[index])
                self.legs[leg][index] = amount
        self._begin()
        self.acceleration = self._accelerate()
        for leg in sorted(self.legs, key=lambda leg: _KINDS.index(leg.kind)):
            self._add_leg(leg, self.legs[leg])
        self._finish()

    def sections(self) -> list[Section]:
        drop, feed = float(self.values["dP_line"]), si(self.line.gas.ambient_pressure)
        if self.is_pressure:
            feed += drop

        def pipe_at(part: int, _: float) -> tuple[float, float, float]:
            # A vacuum that runs out moves no gas, so that fault is named before the speed of a nearly empty pipe.
            velocity = self.values["V" + self.sizes[part]] if drop < feed else 0.0
            return si(self.line.diameters[part]), float(self.values["rho_g"]), float(velocity)

        return lay_out(self.line, self.losses, self.acceleration, 0, feed, pipe_at)

    def notes(self) -> list[str]:
        kinds, whose = {leg.kind for leg in self.legs}, self.line.momentum_balance.hinkle
        uses_drag_table = self.line.solids.terminal_velocity is None and any(kind.as_riser for kind in kinds)
        applies = {
            "The gas keeps its density at ambient pressure all along the line.": True,
            f"Level pipe uses Hinkle's law, with the {whose}'s constant.": _LEVEL in kinds,
            "Vertical pipe uses Konno and Saito's law.": _RISER in kinds,
            f"Inclined pipe uses Hinkle's law for level pipe, with the {whose}'s constant, plus the lift. The lecture "
            "has no friction law for a slope, and this one is least sure where the pipe is steep.": _SLOPE in kinds,
            "A bend costs as much as 7.5 m of vertical pipe for each 90°, whatever its shape.": _BEND in kinds,
            "A bend's equivalent_length counts as that much vertical pipe.": _RATED_BEND in kinds,
            "The terminal velocity comes from the drag table.": uses_drag_table,
            STEP_IS_FREE: any(self.sizes),
        }
        return [note for note in applies if applies[note]]

    def _inputs(self, equation: Equation, size: str, law: _Kind | None) -> dict[str, str]:
        """The entries that stand for an equation's symbols in this size of pipe, under this law."""
        names = self.names[size, None] | self.names[size, law]
        return {v.name: names[v.name] for v in equation.variables if v.name in names}

    def _add(self, *equations: Equation, size: str = "", law: _Kind | None = None) -> None:
        """Add each equation's step for this size and law, unless it is there already."""
        for equation in equations:
            result, tags, meaning = equation.result, size, equation.result.meaning
            if law:
                tags, meaning = f"_{law.tag}{size}", f"{meaning} in the {law.title}"
            latex = with_subscript(result.latex, tags[1:].replace("_", ",")) if tags else result.latex
            if equation not in _SAME_IN_ANY_BORE:
                meaning += self._bore(size)
            inputs = self._inputs(equation, size, law) | {"latex": latex, "meaning": meaning}
            self.names[size, law][result.name] = self.step_once(result.name + tags, equation, **inputs)

    def _bore(self, size: str) -> str:
        return f" ({self.line.diameters[self.sizes.index(size)]} bore)" if any(self.sizes) else ""

    def _begin(self) -> None:
        gas = self.line.gas
        self.calculation.group = "Gas and solids"
        self.give_solids()
        self.give_viscosity()
        if gas.density is None:
            derivations.give_ambient_pressure(self.calculation)
            self.give_ideal_gas()
            self.step("rho_g", flow.gas_density, P="P_a")
        else:
            self.give_key(n.rho_g, "gas.density")
        for size in dict.fromkeys(self.sizes):
            latex = f"D_{{{size[1:]}}}" if size else None
            self.names[size, None]["D"] = self.calculation.give_bore(self.sizes.index(size), "D" + size, latex=latex)
            self._add(flow.pipe_area, size=size)
        if gas.pickup_velocity is None:
            self.add_gas_rate()
        else:
            self.give_key(n.V, "gas.pickup_velocity", meaning="superficial gas velocity" + self._bore(""))
            if any(self.sizes):
                self.step("w_g", flow.gas_rate_from_velocity)
        for size in dict.fromkeys(self.sizes):
            self._add(flow.gas_velocity, size=size)
        self.give_wall()

    def _suspend(self, leg: _Leg) -> _Kind:
        """Add the particle velocity and the voidage in a leg. Returns its law."""
        if leg.kind.as_riser:
            self._add(flow.solids_flux, size=leg.size)
            self._add(drag.terminal_velocity)
            self._add(momentum.riser_particle_velocity, flow.voidage, size=leg.size, law=_RISER)
            return _RISER
        try:
            self._add(_HINKLE[self.line.momentum_balance.hinkle])
        except CannotConvey as error:
            raise CannotConvey(f"{error} Use the zenz-othmer method, which does not need it.") from None
        self._add(particle_velocity.from_ratio, flow.voidage, size=leg.size, law=_LEVEL)
        return _LEVEL

    def _add_wall_forces(self, size: str, law: _Kind) -> None:
        if law is _RISER:
            self._add(wall_friction.konno_saito, size=size, law=law)
        else:
            self._add(slip.interstitial_velocity, slip.slip_velocity, size=size, law=law)
            self._add(drag.reynolds_number, drag.drag_coefficient, size=size, law=law)
            self._add(wall_friction.hinkle_factor, wall_friction.solids, size=size, law=law)
        if self.line.pipe.fanning_factor is None:
            self._add(flow.reynolds_number, friction.churchill, size=size)
        self._add(wall_friction.fanning, size=size)

    def _accelerate(self) -> float:
        self.calculation.group = "Acceleration from rest"
        first_pipe = next(leg for leg in self.legs if leg.kind not in (_BEND, _RATED_BEND))
        size, law = first_pipe.size, self._suspend(first_pipe)
        self._add(slip.interstitial_velocity, size=size, law=law)
        for phase, equation in (("gas", momentum.gas_acceleration), ("solids", momentum.solids_acceleration)):
            label = {"latex": rf"\Delta P_\mathrm{{accel,{phase[0]}}}", "meaning": f"drop to accelerate the {phase}"}
            inputs = self._inputs(equation, size, law)
            self.drops.append(self.step(f"dP_accel_{phase}", equation, **label, **inputs))
        return float(sum(self.values[name] for name in self.drops))

    def _add_leg(self, leg: _Leg, amounts: dict[int, float]) -> None:
        kind, tag, title = leg.kind, leg.kind.tag, leg.kind.title
        if kind is _SLOPE:
            self.slopes += 1
            tag, title = f"{tag}{self.slopes}", f"{title} at {leg.degrees:g}°"
        self.calculation.group = title.capitalize()
        tag, title = tag + leg.size, title + self._bore(leg.size)
        mark = rf"_\mathrm{{{tag.replace('_', ',')}}}"
        law = self._suspend(leg)
        self._add_wall_forces(leg.size, law)
        if kind is not _LEVEL:
            self._add(flow.mixture_density, size=leg.size, law=law)
        inputs = self._inputs(kind.drop, leg.size, law)
        if kind is _SLOPE:
            angle, meaning = f"{leg.degrees} deg", f"angle of the {title}"
            inputs["theta"] = self.give(n.theta, angle, f"theta_{tag}", latex=r"\theta" + mark, meaning=meaning)
            self.calculation.keys[inputs["theta"]] = tuple(f"route.{index}.angle" for index in amounts)
        total = sum(amounts.values())
        if kind is _BEND:
            count = self.give(momentum.N_bends, total, f"N_{tag}", meaning=f"number of right-angle {title}")
            self.calculation.totals[count] = tuple(f"route.{index}.angle" for index in amounts)
            self.calculation.derivations[count] = derivations.right_angles
            meaning = f"length of riser that costs as much as the {title}"
            inputs["L"] = self.step(f"L_{tag}", momentum.bend_length, latex="L" + mark, meaning=meaning, N_bends=count)
        else:
            inputs["L"] = self.give_si(n.L, total, f"L_{tag}", latex="L" + mark, meaning=f"total length of the {title}")
            key = "equivalent_length" if kind is _RATED_BEND else "length"
            self.calculation.totals[inputs["L"]] = tuple(f"route.{index}.{key}" for index in amounts)
        meaning = f"pressure drop in all the {title}"
        drop = self.step(f"dP_{tag}", kind.drop, latex=r"\Delta P" + mark, meaning=meaning, **inputs)
        self.drops.append(drop)
        losses = {"bends": self.values[drop]} if kind in (_BEND, _RATED_BEND) else self.losses_in(drop, _CAUSES)
        for index, amount in amounts.items():
            self.losses[index] = {cause: float(loss * amount / total) for cause, loss in losses.items()}

    def _finish(self) -> None:
        self.calculation.group = "The whole line"
        for index, part in enumerate(self.line.route):
            if isinstance(part, Equipment):
                self.drops.append(self.calculation.give_equipment(index))
                self.losses[index] = {"equipment": float(self.values[self.drops[-1]])}
        self.give_intake_loss()
        drops = [n.dP.like(name, name, self.entries[name].latex, n.dP.meaning) for name in self.drops]
        idea = "The gas density is the same everywhere, so the drops simply add up, in any order."
        self.step("dP_line", sum_of("Pressure drop of the line", dP_line, drops, idea))
        self.step("dP_blower", blower_from_drop)


def _cautions(line: Line, sections: Sequence[Section]) -> list[str]:
    feed, end = sections[0].inlet.pressure, sections[-1].outlet.pressure
    if feed - end <= _LARGE_SHARE * feed:
        return []
    effect = {"pressure": "denser and slower at the feed point", "vacuum": "thinner and faster at the end"}
    return [
        f"The drop is {100 * (feed - end) / feed:.0f} % of the absolute pressure at the feed point, but this method "
        f"holds the gas density constant. The real gas is {effect[line.system]} than shown."
    ]
