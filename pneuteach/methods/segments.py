"""The handout's method: march from the end whose pressure is known, and work each segment at that end's state."""

import itertools

from pneuteach.errors import NotCovered
from pneuteach.line import Bend, Equipment, Line, Pipe
from pneuteach.methods import properties
from pneuteach.methods.gas_steps import GasSteps
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result
from pneuteach.methods.route import STEP_IS_FREE, check_parts, in_march_order, part_name, size_tags, straight_length
from pneuteach.methods.sections import Losses, Section
from pneuteach.methods.stations import entry_at, station_letters
from pneuteach.physics import drag, flow, friction, losses, particle_velocity
from pneuteach.physics import notation as n

METHOD = "segments"
_FINEST_PARTICLE = 500e-6  # m
_LARGE_SHARE = 0.25
_CAUSES = {"gas friction": "f", "solids friction": "lambda_z", "lift": "H"}
# Fr_s is the particle's and lambda_z a given's, so stations s and z need other names.
_RENAMED = {"Fr_s": "Fr_at_s", "lambda_z": "lambda_at_z"}


def solve(line: Line) -> Result:
    """Work out a line of pipe, bends and equipment that carries coarse particles."""
    size = line.require("solids.particle_diameter", METHOD)
    line.require("solids.particle_density", METHOD)
    if si(size) < _FINEST_PARTICLE * (1 - 1e-9) and line.segments.solids_friction_factor is None:
        raise NotCovered(
            f"The {METHOD} method does not cover particles below 500 µm, and solids.particle_diameter is {size}. "
            "Give solids_friction_factor under [segments], or use the momentum-balance method."
        )
    check_parts(line, METHOD, covers_any_bend=False)
    if line.system == "pressure" and line.gas.pickup_velocity is not None:
        rate = properties.gas_rate(line, lambda trial: _March(line, trial).sections[0].inlet.velocity)
        return _March(line, rate).result()
    return _March(line).result()


class _March(GasSteps):
    """Builds the calculation and the sections together. `size` is the tag of the pipe that is being worked."""

    def __init__(self, line: Line, gas_rate: float | None = None) -> None:
        super().__init__(line)
        self.sections: list[Section] = []
        self.coefficients: dict[float | None, str] = {}  # the names of bends' coefficients, by radius ratio
        self.distances = list(itertools.accumulate(map(straight_length, line.route), initial=0.0))
        self.order = in_march_order(line, range(len(line.route)))
        self.sizes = dict(zip(self.order, size_tags(in_march_order(line, line.diameters)), strict=True))
        self.calculation.group = "Before the march"
        self.give_solids()
        self.give_ambient_pressure()
        self._use_size(self.order[0])
        self.add_gas(gas_rate)
        self.give_viscosity()
        self.state("a", 0.0)
        self._march()

    def _march(self) -> None:
        letters = station_letters(self.line)
        feed, beyond_feed, end = letters[0], letters[0] + "′", letters[len(self.line.route)]
        stations = letters | {0: beyond_feed}
        if not self.is_pressure:
            self._accelerate(feed, beyond_feed)
        for index in self.order:
            self._segment(index, *in_march_order(self.line, [stations[index], stations[index + 1]]))
        if self.is_pressure:
            self._accelerate(beyond_feed, feed)
            self.sections.reverse()
        self.calculation.group = "The blower"
        self.add_blower(f"P_{feed}", f"P_{end}")

    def result(self) -> Result:
        cautions = [
            f"The {s.name} from {s.inlet.label} to {s.outlet.label} loses over a quarter of its absolute pressure, so "
            "one gas state describes it poorly. Split it into shorter lengths."
            for s in self.sections
            if "gas friction" in s.losses and s.pressure_drop > _LARGE_SHARE * s.inlet.pressure
        ]
        notes = [STEP_IS_FREE] if any(self.sizes.values()) else []
        return Result(self.line, METHOD, self.sections, self.calculation, cautions, notes)

    def _use_size(self, index: int) -> None:
        self.size = self.sizes[index]
        diameter, area = "D" + self.size, "A" + self.size
        if diameter not in self.entries:
            self.calculation.give_bore(index, diameter, latex=diameter)
            self.step(area, flow.pipe_area, latex=area, D=diameter)

    def _segment(self, index: int, known: str, unknown: str) -> None:
        part = self.line.route[index]
        title, ends = part_name(part), f"{known}–{unknown}".replace("′", "")
        span = ends.replace("–", "")
        self.calculation.group = f"{ends}: {title}"
        self._use_size(index)
        meaning = f"pressure drop in the {title} between {known} and {unknown}"
        label = {"latex": rf"\Delta P_{{{span}}}", "meaning": meaning}
        causes: Losses
        if isinstance(part, Equipment):
            drop = self.calculation.give_equipment(index)
            causes = {"equipment": self.values[drop]}
        elif isinstance(part, Bend):
            inputs = {"B": self._bend_coefficient(part, index, span), "mu": self.loading()}
            drop = self.step(f"dP_{span}", losses.bend, **inputs, **self.gas_at(known, self.size), **label)
            causes = {"bends": self.values[drop]}
        else:
            assert isinstance(part, Pipe)
            drop = self._pipe(part, index, span, ends, known, label)
            causes = self.losses_in(drop, _CAUSES)
        self.add_pressure(known, unknown, drop)
        self._add_section(index, title, [known, unknown], self.distances[index + 1], causes)

    def _accelerate(self, known: str, unknown: str) -> None:
        self.calculation.group = "Acceleration at the feed point"
        self._use_size(0)
        label = {"latex": r"\Delta P_\mathrm{accel}", "meaning": "pressure drop to accelerate gas and solids"}
        inputs = self.gas_at(known, self.size) | {"mu": self.loading(), "phi": self._velocity_ratio()}
        drop = self.step("dP_accel", losses.acceleration, **inputs, **label)
        self.add_pressure(known, unknown, drop)
        self._add_section(0, "acceleration", [known, unknown], 0.0, {"acceleration": self.values[drop]})

    def _add_section(self, index: int, title: str, stations: list[str], end: float, causes: Losses) -> None:
        upstream, downstream = in_march_order(self.line, stations)
        inlet = self.state(upstream, self.distances[index], self.size)
        outlet = self.state(downstream, end, self.size)
        self.sections.append(Section(title, index, si(self.line.diameters[index]), inlet, outlet, causes))

    def _bend_coefficient(self, bend: Bend, index: int, span: str) -> str:
        name = f"B_{span}"
        if bend.loss_coefficient is not None:
            meaning = f"loss coefficient of bend {span}"
            return self.give_key(
                losses.B, f"route.{index}.loss_coefficient", name=name, latex=f"B_{{{span}}}", meaning=meaning
            )
        if bend.radius_ratio not in self.coefficients:
            alike = [
                f"route.{place}.radius_ratio"
                for place, part in enumerate(self.line.route)
                if isinstance(part, Bend) and part.loss_coefficient is None and part.radius_ratio == bend.radius_ratio
            ]
            ratio = self.give_key(losses.R_D, *alike, name=f"R_D_{span}", meaning="bend radius in pipe diameters")
            self.coefficients[bend.radius_ratio] = self.step(name, losses.bend_coefficient, R_D=ratio)
        return self.coefficients[bend.radius_ratio]

    def _pipe(self, pipe: Pipe, index: int, span: str, ends: str, at: str, label: dict[str, str]) -> str:
        local = self.gas_at(at, self.size)
        meaning = f"length of the {pipe.kind} pipe {ends}"
        length = self.give_key(n.L, f"route.{index}.length", name=f"L_{span}", latex=f"L_{{{span}}}", meaning=meaning)
        self.give_wall()
        f = "f" if self.line.pipe.fanning_factor else self.fanning_factor(self.size, **local)
        inputs = {"f": f, "mu": self.loading(), "L": length, "D": "D" + self.size}
        inputs |= {"lambda_z": self._solids_friction(at, local["V"]), **local, **label}
        if pipe.kind == "horizontal":
            return self.step(f"dP_{span}", losses.horizontal_pipe, **inputs)
        rise = length
        if pipe.kind == "inclined":
            angle = self.give_key(n.theta, f"route.{index}.angle", name=f"theta_{span}", latex=rf"\theta_{{{span}}}")
            meaning = f"height gained in the pipe {ends}"
            rise = self.step(f"H_{span}", losses.rise, latex=f"H_{{{span}}}", meaning=meaning, L=length, theta=angle)
        speed, voidage, mixture = (entry_at(symbol, at) for symbol in ("Vp", "voidage", "rho_mix"))
        self.step(speed, particle_velocity.from_ratio, at=at, phi=self._velocity_ratio(), V=local["V"])
        self.step(voidage, flow.voidage, at=at, A="A" + self.size, V_p=speed)
        self.step(mixture, flow.mixture_density, at=at, epsilon=voidage, rho_g=local["rho_g"])
        return self.step(f"dP_{span}", losses.rising_pipe, rho_mix=mixture, H=rise, **inputs)

    def _solids_friction(self, at: str, velocity: str) -> str:
        if self.line.segments.solids_friction_factor is not None:
            return self.give_key(n.lambda_z, "segments.solids_friction_factor")
        froude, factor = (_RENAMED.get(name, name) for name in (entry_at("Fr", at), entry_at("lambda", at)))
        self.step(froude, flow.froude_number, at=at, V=velocity, D="D" + self.size)
        self.step_once("U_t", drag.terminal_velocity, rho_g="rho_a")
        self.step_once("Fr_s", friction.particle_froude_number)
        return self.step(factor, friction.coarse_solids_friction, at=at, Fr=froude, D="D" + self.size)

    def _velocity_ratio(self) -> str:
        return self.step_once("velocity_ratio", particle_velocity.hinkle_handout)
