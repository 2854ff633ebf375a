"""The Zenz-Othmer method as a Calculation: the first section term by term, and the rest of the march as one step."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from pneuteach.equation import Procedure
from pneuteach.line import Line
from pneuteach.methods import derivations, properties
from pneuteach.methods.gas_steps import GasSteps, P_a
from pneuteach.methods.line_steps import dP_line, sum_of
from pneuteach.methods.properties import STANDARD_PRESSURE, STANDARD_TEMPERATURE, at_standard, si
from pneuteach.methods.route import in_march_order
from pneuteach.methods.zenz_othmer import by_hand
from pneuteach.methods.zenz_othmer.cutting import Cut, cut_route
from pneuteach.methods.zenz_othmer.marching import Duty, march, special_bend_share
from pneuteach.physics import flow, particle_velocity, zenz_othmer
from pneuteach.physics import notation as n
from pneuteach.physics.sources import AGARWAL

_dP_section = n.dP.like("dP_section", "section_drop", r"\Delta P_\mathrm{section}", "sum of this section's terms")
_dP_line = replace(dP_line, meaning="pressure drop of the whole line")
# The givens that the march needs and its working does not list, by the symbol that it takes them under.
_BACKGROUND = {"L": "L", "H": "H", "f_wall": "f", "k": "k", "eta": "eta", "M": "M", "rho_0": "rho_0"}


class Steps(GasSteps):
    """Builds the calculation of a line that is cut into `cuts`. `cut` is the first of the march that has any length."""

    def __init__(self, line: Line, cuts: Sequence[Cut], duty: Duty) -> None:
        super().__init__(line)
        cuts, station = in_march_order(line, cuts), "a"
        cut = self.cut = next(cut for cut in cuts if cut.length)
        passed = sum(each.fixed_drop for each in cuts[: cuts.index(cut)])
        self._begin(duty)
        self.calculation.group = f"The section at the {'end' if self.is_pressure else 'feed point'}: {cut.name}"
        if passed:
            station, meaning = "b", "drop in the equipment between a and b"
            self.add_pressure("a", "b", self.give_si(n.dP, passed, "dP_ab", latex=r"\Delta P_{ab}", meaning=meaning))
        self.local = self.gas_at(station)
        self._add_section()
        self._add_whole_line(station)
        self.calculation.derivations |= by_hand.derivations(self.calculation, cuts, cut)

    def _begin(self, duty: Duty) -> None:
        line, cut = self.line, self.cut
        self.calculation.group = "Before the march"
        self.give_key(n.w_s, "solids.rate")
        self.give_key(zenz_othmer.K, "zenz_othmer.friction_multiplier")
        self.give_key(n.phi, "zenz_othmer.velocity_ratio")
        self.give_ambient_pressure(
            f"ambient pressure, at a (the {'end of the route' if self.is_pressure else 'feed point'})"
        )
        self.calculation.give_bore(cut.part)
        self.step("A", flow.pipe_area)
        self.step("G", flow.solids_flux)
        rate = duty.gas_rate + cut.added_gas
        suits_this_pipe = line.gas.pickup_velocity is None or cut.diameter == si(line.diameters[0])
        is_as_given = rate == properties.gas_rate(line) and suits_this_pipe
        self.add_gas(None if is_as_given else rate)
        self.loading()

    def _add_section(self) -> None:
        cut, local = self.cut, self.local
        self.give_wall()
        if self.line.pipe.fanning_factor is None:
            self.give_si(n.eta, properties.viscosity(self.line))
            self.calculation.keys["eta"] = ("gas.viscosity",)
            if self.line.gas.viscosity is None:
                self.calculation.derivations["eta"] = derivations.viscosity
            self.step("Re", flow.reynolds_number, **local)
            self.step("f", zenz_othmer.fanning_factor)
        self.give_si(n.L, cut.length, meaning="equivalent length of this section")
        terms = [self.step("dP_gas", zenz_othmer.gas_friction, **local)]
        terms.append(self.step("dP_solids", zenz_othmer.solids_friction))
        ratio, meaning = "phi", "mean velocity ratio in this section, after a bend"
        if cut.mean < 1:
            ratio = self.give(n.phi, self.values["phi"] * cut.mean, "phi_slowed", meaning=meaning)
        self.step("V_p", particle_velocity.from_ratio, phi=ratio, V=local["V"])
        if self.is_pressure:
            meaning = f"{_dP_section.meaning}, apart from acceleration"
        else:
            meaning = _dP_section.meaning
            self.give_si(zenz_othmer.V_p0, 0.0, meaning="particle velocity at the feed")
            terms.append(self.step("dP_accel", zenz_othmer.acceleration))
        if cut.rise:
            self.give_si(n.H, cut.rise, meaning="height gained in this section")
            terms.append(self.step("dH_gas", zenz_othmer.gas_lift, rho_g=local["rho_g"]))
            terms.append(self.step("dH_solids", zenz_othmer.solids_lift))
        drops = [self.entries[name].variable for name in terms]
        total = sum_of("Pressure drop in a section", _dP_section, drops, "Add the terms that you have found.", AGARWAL)
        self.step("dP_section", total, meaning=meaning)

    def _add_whole_line(self, station: str) -> None:
        self.calculation.group = "The whole line"
        givens = self.calculation.givens
        background = {symbol: name for symbol, name in _BACKGROUND.items() if name in givens}
        rest = Procedure(
            "The march along the line", _dP_line, r"\sum_\text{sections} \Delta P",
            (_dP_section, P_a, n.P, n.rho_g, n.V, n.D, n.f, n.G, n.mu, zenz_othmer.K, n.phi),
            function=_rest_of_march(self.line, self.cut.part), background=list(background),
            idea="Go on in a loop or a spreadsheet. Work each section at the pressure that the one before left you "
            "with, charge acceleration only for the rise in the solids' velocity, and add up every drop.",
            source=AGARWAL,
        )  # fmt: skip
        self.step("dP_line", rest, P=f"P_{station}", **self.local, **background)
        far, place = ("feed", "feed point") if self.is_pressure else ("end", "end of the route")
        label = {"latex": rf"P_\mathrm{{{far}}}", "meaning": f"absolute pressure at the {place}"}
        ends = ["P_a", self.step(f"P_{far}", self.onward, P="P_a", dP="dP_line", **label)]
        self.add_blower(*in_march_order(self.line, ends))


def _rest_of_march(line: Line, part: int) -> Callable[..., float]:
    """The line's drop from the first section's values, right or wrong, so that a student's slip is carried forward.

    That section lies in `part`. Of the line this keeps only the rest of the route, which no given describes.
    """
    route, settings, allowance = line.route, line.zenz_othmer, special_bend_share(line)
    is_vacuum, temperature = line.system == "vacuum", si(line.gas.temperature)
    steps = list(itertools.accumulate(each.diameter is not None for each in route))  # changes of size up to each part
    other_bores = {index: si(bore) for index, bore in enumerate(line.diameters) if steps[index] != steps[part]}
    marched = range(part, len(route)) if is_vacuum else range(part + 1)

    @lru_cache(maxsize=2)  # the marker works this step again for every mistake that it tries
    def cuts_for(D: float, L: float, H: float, standard_density: float) -> list[Cut]:
        diameters = [other_bores.get(index, D) for index in range(len(route))]
        cuts = cut_route(route, diameters, settings, standard_density, {part: (L, H)})
        return [cut for cut in cuts if cut.part in marched]

    def line_drop(**arguments: float) -> float:
        value = {name: float(number) for name, number in arguments.items()}
        if "M" in value:
            standard = flow.gas_density.evaluate(value | {"P": si(STANDARD_PRESSURE), "T": si(STANDARD_TEMPERATURE)})
        else:
            standard = at_standard(value["rho_0"], value["P_a"], temperature)
        cuts = cuts_for(value["D"], value["L"], value.get("H", 0.0), standard)
        first = cuts[0] if is_vacuum else cuts[-1]
        if "f_wall" in value:
            wall, alike = {"f": value["f_wall"]}, cuts
        else:
            wall, alike = {"k": value["k"], "eta": value["eta"]}, [first]
        fanning = {(cut.diameter, cut.added_gas): value["f"] for cut in alike}
        area = float(flow.pipe_area.evaluate(value))
        gas_rate, solids_rate = value["rho_g"] * value["V"] * area, value["G"] * area
        multiplier = value["K"] * value["mu"] * gas_rate / solids_rate  # so that a slip in mu is carried too
        at_feed, density = gas_rate - first.added_gas, value["rho_g"] / value["P"]
        duty = Duty(is_vacuum, at_feed, solids_rate, density, multiplier, value["phi"], wall, fanning)
        rows = march(cuts, duty, value["P"], value["dP_section"])
        drop = value["P_a"] - rows[-1].outlet_pressure if is_vacuum else rows[0].inlet_pressure - value["P_a"]
        return drop * (1 + allowance)

    return line_drop
