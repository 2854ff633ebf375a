"""Lesson 3: how slowly can the air go up a riser, and does the riser or the level pipe set the limit?"""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.physics import choking, flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems import choking_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Blank, Design, Number
from pneuteach.tutor.mistakes import wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

# Solids rates in t/h for each bore in mm, and terminal velocities in m/s for each size.
_RATES = {
    80: (1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2),
    90: (2.0, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.8),
    100: (2.5, 2.6, 2.8, 3.0, 3.2, 3.4, 3.5, 3.6),
    110: (3.2, 3.4, 3.5, 3.6, 3.8, 4.0, 4.2, 4.4),
    125: (4.4, 4.5, 4.6, 4.8, 5.0, 5.2, 5.4, 5.5),
}
_SAND = {150: 1.1, 180: 1.4, 200: 1.5, 220: 1.7, 250: 1.9, 280: 2.2, 300: 2.3}  # µm
_SHOT = {1.8: 18, 2.0: 20, 2.2: 21, 2.5: 23, 2.8: 24}  # mm

_design_velocity = Procedure(
    "Design velocity", n.V, r"1.5\,\max(V_\mathrm{salt},\ V_\mathrm{ch})", (n.V_salt, n.V_ch),
    function=lambda V_salt, V_ch: 1.5 * max(V_salt, V_ch),
    idea="The same air passes through both legs, so it must keep its margin over both limits.",
)  # fmt: skip
_governing = Procedure(
    "Governing limit", Variable("governs", "governs", r"\text{limit}", "limit that governs", unit=None),
    r"\text{the higher of the two}", (n.V_salt, n.V_ch),
    function=lambda V_salt, V_ch: "saltation" if V_salt >= V_ch else "choking",
    idea="Turn the air down in your mind. The limit that you meet first governs.",
)  # fmt: skip


def build(pick: Picker) -> Problem:
    c = _calculation(pick)
    return Problem(
        "choking",
        "Choking",
        c,
        _blanks(),
        statement=f"A blasting shop blows **{c['w_s']}** of sand along a level pipe of {c['D']} bore, and then up a "
        "riser of the same bore into a silo. On some days the line carries steel shot instead. **How slowly can the "
        "air go up the riser, and which leg fails first?**",
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=questions.SYMBOLS,
    )


def _calculation(pick: Picker) -> Calculation:
    bore, sand, shot = pick("D", 100, list(_RATES)), pick("d_p", 250, list(_SAND)), pick("d_shot", 2.0, list(_SHOT))
    c = Calculation()
    c.give(n.D, f"{bore} mm")
    c.give(n.w_s, f"{pick('w_s', 3.0, _RATES[bore])} t/h")
    c.give(n.rho_g, "1.2 kg/m^3")
    c.give(n.d_p, f"{sand} um", meaning="diameter of the sand")
    c.give(n.rho_p, f"{pick('rho_p', 2650, [2550, 2600, 2650, 2700])} kg/m^3", meaning="density of the sand")
    c.give(n.U_t, f"{_SAND[sand]} m/s", meaning="terminal velocity of the sand")
    c.give(n.d_p, f"{shot} mm", "d_shot", latex=r"d_\mathrm{shot}", meaning="diameter of the shot")
    c.give(n.rho_p, "7800 kg/m^3", "rho_shot", latex=r"\rho_\mathrm{shot}", meaning="density of the shot")
    c.give(n.U_t, f"{_SHOT[shot]} m/s", "U_shot", latex=r"U_\mathrm{shot}", meaning="terminal velocity of the shot")
    c.give(n.epsilon, pick("trial", 0.98, [0.97, 0.975, 0.98]), "trial", meaning="a first guess at the voidage")
    c.step("A", flow.pipe_area)
    c.step("flux", flow.solids_flux)
    c.step("V_continuity", choking.continuity, G="flux", epsilon_ch="trial", latex=r"V_\mathrm{continuity}",
           meaning="gas velocity from continuity, at the trial voidage")  # fmt: skip
    c.step("V_punwani", choking.punwani, epsilon_ch="trial", latex=r"V_\mathrm{Punwani}",
           meaning="gas velocity from Punwani's fit, at the trial voidage")  # fmt: skip
    c.step("voidage", choking.choking_voidage, G="flux")
    c.step("V_choke", choking.continuity, G="flux", epsilon_ch="voidage")
    c.step("V_level", saltation.rizk, meaning="saltation velocity of the sand")
    c.step("V_design", _design_velocity, V_salt="V_level", V_ch="V_choke", meaning="gas velocity for the sand")
    c.step("V_choke_shot", choking.choking_velocity, G="flux", rho_p="rho_shot", U_t="U_shot",
           meaning="choking velocity of the shot")  # fmt: skip
    c.step("V_level_shot", saltation.rizk, d_p="d_shot", meaning="saltation velocity of the shot")
    c.step("governs", _governing, V_salt="V_level_shot", V_ch="V_choke_shot")
    c.give(n.D, f"{round(bore * 1.45)} mm", "D_riser", latex=r"D_\mathrm{riser}", meaning="bore of the new riser")
    return c


def _blanks() -> list[Blank]:
    crossing = (
        "Find the voidage at which your two formulas agree, in bare SI numbers. If continuity gives the lower "
        "velocity, try a higher voidage."
    )
    return [
        questions.CLIMB,
        *questions.TWO_EQUATIONS,
        *(Number(name, group=questions.RISER) for name in ("flux", "V_continuity", "V_punwani")),
        Number("voidage", group=questions.RISER, hints=[crossing]),
        Number("V_choke", group=questions.RISER, tolerance=0.006),  # the interstitial velocity is only 1 % higher
        questions.FASTER_FALL,
        *(Number(name, group=questions.LINE) for name in ("V_level", "V_design", "V_choke_shot", "V_level_shot")),
        questions.GOVERNS,
        Design(
            "D_riser",
            "Choose a bore for the riser that at least halves the air's velocity, and keeps it at 1.5 times the "
            "sand's choking velocity or more.",
            group=questions.LINE,
            fault=_riser_fault,
            hints=[
                "The same volume of air passes through both legs, so velocity times area is the same in both.",
                "A new bore changes the flux too. Work out the flux and the choking velocity again for it.",
            ],
        ),
    ]


def _riser_fault(values: Mapping[str, Any]) -> str | None:
    share = (values["D"] / values["D_riser"]) ** 2
    if share > 0.505:
        return (
            f"The air in this riser moves at {100 * share:.0f} % of its velocity in the level pipe. That is too fast."
        )
    limit = choking.choking_velocity.evaluate({**values, "D": values["D_riser"], "G": values["flux"] * share})
    margin = round(share * values["V_design"] / limit, 2)
    return None if margin >= 1.5 else f"This riser has a margin of only {margin:.3g} over choking. The air is too slow."


_BORE = "bore in millimetres", "The bore went in as millimetres. Punwani's constant needs it in metres."

_MISTAKES = (
    *(
        mistake
        for law in (choking.continuity, choking.punwani)
        for mistake in (
            wrong_formula(*questions.INTERSTITIAL, law, law.formula.removeprefix("epsilon_ch * ")),
            wrong_formula(*questions.SLIP_SIGN, law, law.formula.replace("U_t +", "-U_t +")),
        )
    ),
    wrong_input(*questions.NO_SLIP, n.U_t, lambda *_: 0.0),
    wrong_formula(*questions.SHARE, choking.continuity, "epsilon_ch * (U_t + G / (rho_p * epsilon_ch))"),
    wrong_formula(*questions.NO_ROOT, choking.punwani, choking.punwani.formula.replace("sqrt", "")),
    wrong_input(*_BORE, n.D, lambda D, _: 1000 * D, [choking.punwani, choking.choking_voidage]),
    wrong_input(
        "g added to Punwani's fit",
        "That has a g in Punwani's fit. The 2250 holds gravity already.",
        n.D,
        lambda D, _: 9.81 * D,
        [choking.punwani, choking.choking_voidage],
    ),
    wrong_value(
        "solids fraction for voidage",
        "That is the solids' share of the volume. The voidage is the gas's.",
        "voidage",
        lambda values: 1 - choking.choking_voidage.unchecked({**values, "G": values["flux"]}),
    ),
    wrong_value(
        "terminal for choking velocity",
        "That air would only hold one grain still. A stream of them must also move up, to carry the flux.",
        "V_choke_shot",
        lambda values: values["U_shot"],
    ),
    wrong_value(
        "sand's voidage for the shot",
        "That has the voidage at which the sand chokes. The shot is denser, so its two curves cross elsewhere.",
        "V_choke_shot",
        lambda v: choking.continuity.unchecked(
            {"epsilon_ch": v["voidage"], "U_t": v["U_shot"], "G": v["flux"], "rho_p": v["rho_shot"]}
        ),
    ),
    wrong_value(
        "lower limit taken",
        "That keeps a margin over the lower limit only. The same air must serve both legs.",
        "V_design",
        lambda values: 1.5 * min(values["V_level"], values["V_choke"]),
    ),
    wrong_value(
        "margin left out",
        "That puts the line right on its limit, with nothing in hand.",
        "V_design",
        lambda values: max(values["V_level"], values["V_choke"]),
    ),
    *(
        wrong_input(
            "sand's data for the shot",
            f"That has the sand's {variable.meaning}. The shot has its own.",
            variable,
            lambda _, values, name=variable.name: values[name],  # type: ignore[misc]
            [choking.choking_velocity, saltation.rizk],
        )
        for variable in (n.rho_p, n.U_t, n.d_p)
    ),
)
