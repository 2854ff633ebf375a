"""What a worksheet adds to the Zenz-Othmer steps: where the first section comes from, and how the march goes on."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from pneuteach.equation import Equation, Procedure
from pneuteach.line import Bend, Diverter, Equipment, GasChange, Hose, Pipe
from pneuteach.markup import escape
from pneuteach.methods import derivations as shared
from pneuteach.methods import properties
from pneuteach.methods.line_calculation import Derivation, LineCalculation
from pneuteach.methods.line_steps import sum_of
from pneuteach.methods.zenz_othmer.cutting import HOSE_FACTORS, Cut
from pneuteach.methods.zenz_othmer.marching import special_bend_share
from pneuteach.physics import flow, losses, zenz_othmer
from pneuteach.physics import notation as n
from pneuteach.physics.sources import AGARWAL, DEFINITION
from pneuteach.units import format_number
from pneuteach.units.convert import has_another_standard
from pneuteach.variable import Variable

_L_part = n.L.like("L_part", "part_length", r"L_\mathrm{part}", "length of the part")
_L_max = n.L.like("L_max", "longest_section", r"L_\mathrm{max}", "greatest length of a section")
_leakage = Variable("leakage", "leakage", "x", "share of the gas that the rotary valve loses", domain="zero or more")
_CUTTING = "Cut the part into the fewest equal sections that are no longer than the greatest length."
_section_length = Procedure(
    "Length of a section", n.L, r"L_\mathrm{part} / N", (_L_part, _L_max),
    function=lambda L_part, L_max: L_part / max(1, math.ceil(L_part / L_max - 1e-9)),
    idea=_CUTTING, source=AGARWAL,
    by_hand=r"$L = L_\mathrm{part} / N$, where $N$ is $L_\mathrm{part} / L_\mathrm{max}$ rounded up to a whole number.",
)  # fmt: skip
_vertical_rise = Equation(
    "Height gained in a vertical pipe", n.H, "L", (n.L,), idea="All of its length is height.", source=DEFINITION
)


def derivations(calculation: LineCalculation, cuts: Sequence[Cut], first: Cut) -> dict[str, Derivation]:
    """By the name of each entry that has one. `cuts` are in the order of the march, and `first` is worked in full."""
    possible: dict[str, Derivation] = {
        "w_g": partial(_gas_rate, first),
        "L": partial(_length, first),
        "H": partial(_rise, first),
        "phi_slowed": _slowed_ratio,
        "dP_line": partial(_march, cuts, first),
    }
    if "w_g" in calculation.keys or "w_g" in calculation.steps:
        del possible["w_g"]
    return {name: derivation for name, derivation in possible.items() if name in calculation.entries}


def _gas_rate(first: Cut, calculation: LineCalculation, name: str) -> None:
    """What the blower supplies, less the leak, with the gas that is added or removed before the first section."""
    line = calculation.line
    if line.gas.pickup_velocity is not None:
        shared.gas_rate_by_trial(calculation, name)
        if first.added_gas:
            meaning = f"{calculation.entries[name].meaning}, with what is added or removed on the way"
            calculation.change(name, meaning=meaning)
        return
    variables = [_mass_rate(calculation, "gas", "in", "supplied")]
    formula = variables[0].name
    if line.system == "pressure" and line.zenz_othmer.rotary_valve:
        variables.append(_leakage)
        formula += f" * (1 - {calculation.give_key(_leakage, 'zenz_othmer.leakage')})"
    for index, part in enumerate(line.route[: first.part]):
        if isinstance(part, GasChange):
            variables.append(_mass_rate(calculation, f"route.{index}", str(index + 1), f"added at part {index + 1}"))
            formula += f" + {variables[-1].name}"
    idea = "Count all the gas that has entered or left the pipe on the way here."
    calculation.change(name, meaning="mass rate of gas in this section")
    calculation.make_step(name, Equation("Gas in a section", n.w_g, formula, variables, idea=idea, source=AGARWAL))


def _mass_rate(calculation: LineCalculation, table: str, tag: str, where: str) -> Variable:
    """Add the amount of gas that this table of the file states, as a mass rate."""
    rate = n.w_g.like(f"w_{tag}", f"rate_{tag}", rf"w_\mathrm{{{tag}}}", f"mass rate of gas {where}", domain="finite")
    stated = calculation.value_of(f"{table}.flow")
    if stated is None:
        calculation.give_key(rate, f"{table}.mass_rate")
        return rate
    if "rho_std" not in calculation.entries:
        calculation.give(n.rho_std, n.rho_std.to_quantity(properties.standard_density(calculation.line)))
        shared.standard_density(calculation, "rho_std")
    meaning = f"standard flow of gas {where}"
    volume = n.Q_std.like(f"Q_{tag}", "stated_flow", rf"Q_\mathrm{{{tag}}}", meaning, domain="finite")
    name = calculation.give_key(volume, f"{table}.flow")
    if has_another_standard(stated):
        label = {"latex": rf"Q_\mathrm{{std,{tag}}}", "meaning": f"{meaning}, restated"}
        name = calculation.step(f"Q_std_{tag}", shared.restating(calculation, volume, f"{table}.flow"), **label)
    calculation.step(rate.name, replace(flow.gas_rate, result=rate), Q_std=name)
    return rate


def _length(first: Cut, calculation: LineCalculation, name: str) -> None:
    line, place = calculation.line, f"route.{first.part}"
    part = line.route[first.part]
    assert isinstance(part, Pipe | Hose | Bend | Diverter)
    meaning = f"equivalent length of the whole {first.name} that is worked first"
    label = {"latex": _L_part.latex, "meaning": meaning}
    if isinstance(part, Pipe):
        calculation.give_key(_L_part, f"{place}.length", meaning=f"length of the {first.name} that is worked first")
    elif part.equivalent_length is not None:
        calculation.give_key(_L_part, f"{place}.equivalent_length", meaning=meaning)
    elif isinstance(part, Hose):
        hose = n.L.like("L_hose", "hose_length", r"L_\mathrm{hose}", "length of the hose that is worked first")
        times = HOSE_FACTORS[part.material]
        idea = f"A {part.material} hose counts as {times} times its length of pipe."
        rule = Equation("Equivalent length of a hose", _L_part, f"{times} * L_hose", (hose,), idea=idea, source=AGARWAL)
        calculation.give_key(hose, f"{place}.length")
        calculation.step("L_part", rule, **label)
    else:
        calculation.give_key(
            zenz_othmer.turn, f"{place}.angle", meaning=f"angle of the {first.name} that is worked first"
        )
        rule = zenz_othmer.bend_length if isinstance(part, Bend) else zenz_othmer.diverter_length
        calculation.step("L_part", rule, **label)
    if isinstance(part, Pipe | Hose) or line.zenz_othmer.cut_bends:
        calculation.give_key(_L_max, "zenz_othmer.section_length")
        calculation.make_step(name, _section_length)
    else:
        idea = "A bend or a diverter is one section, however long."
        calculation.make_step(name, Equation("Length of a section", n.L, "L_part", (_L_part,), idea=idea))


def _rise(first: Cut, calculation: LineCalculation, name: str) -> None:
    key = f"route.{first.part}.angle"
    if calculation.is_stated(key):
        calculation.make_step(name, losses.rise, theta=calculation.give_key(n.theta, key))
    else:
        calculation.make_step(name, _vertical_rise)


def _slowed_ratio(calculation: LineCalculation, name: str) -> None:
    """It depends on every bend and pipe upstream."""
    calculation.found[name] = ("zenz_othmer.velocity_ratio", "zenz_othmer.bend_velocity_ratio")


def _march(cuts: Sequence[Cut], first: Cut, calculation: LineCalculation, name: str) -> None:
    line = calculation.line
    drops = {i: calculation.give_equipment(i) for i, part in enumerate(line.route) if isinstance(part, Equipment)}
    if "dP_ab" in calculation.givens:
        passed = [calculation.entries[drops[cut.part]] for cut in cuts[: cuts.index(first)] if cut.part in drops]
        terms = [n.dP.like(each.name, each.name, each.latex, each.meaning) for each in passed]
        calculation.make_step("dP_ab", sum_of("Drop in the equipment", n.dP, terms, "The drops simply add up."))
    calculation.explain(name, f"{_rule(calculation, cuts)}\n\n{_sections(calculation, cuts)}")


def _rule(calculation: LineCalculation, cuts: Sequence[Cut]) -> str:
    line = calculation.line
    known = "inlet" if line.system == "vacuum" else "outlet"
    rules = [
        f"Work the sections in the order of this list, each at the pressure $P$ at its {known}, which the one before "
        r"leaves you with. There $\rho_g = \rho_a P / P_a$, $V = w_g / (\rho_g A)$ and $V_p = \varphi V$.",
        r"A section loses $4 f (L/D) (\rho_g V^2 / 2) (1 + K \mu) + (\rho_g + G / V_p)\, g H$, and "
        r"$G\,(V_p - V_{p,\mathrm{before}})$ as well if that is positive.",
    ]
    if line.system == "vacuum":
        rules.append(
            r"$V_{p,\mathrm{before}}$ is the $V_p$ of the last section that had any length, or zero at the feed."
        )
    else:
        rules.append(
            r"$V_{p,\mathrm{before}}$ is the $V_p$ of the next section upstream that has any length, or zero at "
            "the feed. It depends on the pressure that you seek, so find that without this term first, then correct "
            "it twice. The first section needs this term too."
        )
    if len({(cut.diameter, cut.added_gas) for cut in cuts}) > 1:
        rules.append(r"Where the bore or the gas changes, find $A$, $G$ and $\mu$ again, and $f$ unless it is given.")
    if line.zenz_othmer.bend_slowdown:
        rules.append(
            "Bends slow the solids. Multiply $V_p$ by the section's first share in the acceleration, by its second in "
            r"the lift, and by its third where it serves as another section's $V_{p,\mathrm{before}}$."
        )
    rules.append("Add up all the drops.")
    if share := special_bend_share(line):
        rules.append(f"Then add {100 * share:.0f} % for the special bends.")
    return " ".join(rules)


def _sections(calculation: LineCalculation, cuts: Sequence[Cut]) -> str:
    """Sections that are alike share a line."""
    line, system = calculation.line, calculation.system
    rows: list[str] = []
    for (index, *shares), alike in itertools.groupby(cuts, lambda cut: (cut.part, cut.reached, cut.mean, cut.leaving)):
        cut, *others = alike
        part = line.route[index]
        if isinstance(part, Equipment):
            details = f"loses {part.pressure_drop}"
        elif isinstance(part, GasChange):
            before = next((each.added_gas for each in cuts if each.part == index - 1), 0.0)
            more = cut.added_gas - before
            details = f"{n.w_g.text(abs(more), system)} {'more' if more >= 0 else 'less'} gas downstream than upstream"
        else:
            details = f"$L$ = {n.L.text(cut.length, system)}"
        if cut.rise:
            details += f", $H$ = {n.H.text(cut.rise, system)}"
        if cut.length and line.zenz_othmer.bend_slowdown:
            details += f"; shares {', '.join(map(format_number, shares))}"
        if cut.length and len(set(map(str, line.diameters))) > 1:
            details += f"; $D$ = {line.diameters[index]}"
        if others:
            details = f"{1 + len(others)} sections, each with {details}"
        rows.append(f"{len(rows) + 1}. {escape(cut.name)}: {details}")
    return "\n".join(rows)
