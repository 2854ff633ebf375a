"""Wall friction: does a level pipe or a riser of the same length cost more pressure?"""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.physics import drag, flow, momentum, particle_velocity, slip, wall_friction
from pneuteach.physics import notation as n
from pneuteach.physics.particle_velocity import C_H
from pneuteach.problems import friction_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Blank, Design, Number
from pneuteach.tutor.mistakes import wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

# Grain sizes in µm, and the terminal velocities in m/s that the drag table gives them.
_GRAINS = [(300, 1.8), (350, 2.2), (400, 2.5), (450, 2.9), (500, 3.3)]
_FIT = 0.02

_RISING = Equation(
    "Particle velocity in a dilute riser", n.V_p, "V - U_t", (n.V, n.U_t),
    idea="A grain falls back through the rising gas as fast as it would fall through still air.",
)  # fmt: skip
_CONVERSION = Equation(
    "Hinkle's constant in US units", C_H.like("C_US", "us_constant", r"C_\mathrm{US}", "constant for ft and lb/ft³"),
    "C_H * 0.3048**0.3 * 16.0185**0.5", (C_H,),
    idea="A size in metres is 0.3048 times the size in feet. Put that, and its like for the density, into the fit, "
    "and gather the numbers.",
)  # fmt: skip

_SUPERFICIAL = "superficial for interstitial"
_MISTAKES = (
    wrong_formula("the ½ left out", "The stress is f times the dynamic pressure, which has a ½.", wall_friction.fanning,
                  "4 * f * rho_g * V**2 / D"),
    wrong_formula("root upside down", "Check the units under the root: the result must be a force per unit volume.",
                  wall_friction.konno_saito, "0.057 * G * sqrt(D / g)", "0.057 * G * sqrt(g * D)"),
    wrong_formula("the 2 left out", "That has the friction factor's constant. The friction law doubles it.",
                  wall_friction.konno_saito, "0.0285 * G * sqrt(g / D)"),
    wrong_formula("slip with the wrong sign", "Gravity holds the particles back, so they move slower than the gas.",
                  _RISING, "V + U_t"),
    wrong_formula("slip left out", "That is the gas's velocity. The particles lag behind it.",
                  _RISING, "V"),
    wrong_value("Hinkle in a riser", "Hinkle's fit is for level pipe. In a riser the slip is set by gravity.", "V_p_v",
                lambda values: values["V_p_h"]),
    wrong_formula("lift left out", "That is friction alone. A riser must also hold up what is in it.", momentum.riser,
                  "(F_gw + F_pw) * L"),
    wrong_formula("solids friction left out", "The solids rub on the wall too.", momentum.riser,
                  "(F_gw + rho_mix * g) * L"),
    wrong_input("gas friction left out", "That leaves out the gas's own friction on the wall.", wall_friction.F_gw,
                lambda *_: 0.0),
    wrong_formula("slip for velocity ratio", "That is the fraction by which the particles lag. The ratio is the rest.",
                  particle_velocity.hinkle, "C_H * d_p**0.3 * rho_p**0.5"),
    wrong_input(_SUPERFICIAL, "That uses the superficial velocity. The gas between the particles is a little faster, "
                "and the slip, as a difference, magnifies that.", n.V_i, lambda _, values: values["V"]),
    wrong_input("gas velocity for slip", "A particle feels only the gas that overtakes it.", n.U_slip,
                lambda _, values: values["V"]),
    wrong_input("terminal velocity for slip", "The slip is the terminal velocity only in a riser.", n.U_slip,
                lambda _, values: values["U_t"]),
    wrong_value("terminal velocity for slip", "The slip is the terminal velocity only in a riser.", "U_slip_h",
                lambda values: values["U_t"]),
    wrong_input("pipe diameter for particle", "This is the flow round one particle, so use its own diameter.", n.d_p,
                lambda _, values: values["D"], [drag.reynolds_number]),
    wrong_value("wrong range of the drag table", "That is Stokes' law, which ends at a Reynolds number of 1.", "C_D_h",
                lambda values: 24 / values["Re_p_h"]),
    wrong_value("wrong range of the drag table", "The constant drag coefficient begins at a Reynolds number of 500.",
                "C_D_h", lambda _: 0.44),
    wrong_formula("square left out", "Drag and wall friction both go with a velocity squared.",
                  wall_friction.hinkle_factor, wall_friction.hinkle_factor.formula.removesuffix("**2")),
    wrong_input("voidage for solids fraction", "The voidage is the gas's share. The solids have the rest.", n.epsilon,
                lambda epsilon, _: 1 - epsilon, [wall_friction.solids]),
    wrong_input("slip left out", "That has the solids at the gas's velocity. They lag behind it.", n.V_p,
                lambda _, values: values["V"]),
    wrong_formula("conversion upside down", "A conversion is upside down. A size in feet is a larger number than in "
                  "metres, and a density in lb/ft³ a smaller one than in kg/m³.", _CONVERSION,
                  "C_H * 0.3048**-0.3 * 16.0185**-0.5", "C_H * 0.3048**-0.3 * 16.0185**0.5",
                  "C_H * 0.3048**0.3 * 16.0185**-0.5"),
    wrong_formula("powers left out", "Each conversion factor takes the power of its own variable.", _CONVERSION,
                  "C_H * 0.3048 * 16.0185"),
    wrong_value("handout's constant copied", "That is what the handout prints. Convert the lecture's, and compare.",
                "C_US", lambda _: 0.123),
)  # fmt: skip


def build(pick: Picker) -> Problem:
    calculation = _calculation(pick)
    given = {name: entry.quantity for name, entry in calculation.givens.items()}
    asked: list[Blank | str] = [
        questions.FANNING,
        "F_gas",
        questions.KONNO_SAITO,
        *("flux", "F_pw_v", "V_p_v", "rho_mix_v", "dP_v"),
        questions.DRAG,
        questions.HINKLE,
        *("phi", "V_p_h", "epsilon_h", Number("U_slip_h", tolerance=0.005)),
        *("Re_p_h", "C_D_h", "f_p_h", "F_pw_h", "dP_h"),
        questions.REASON,
        *("C_US", "phi_handout"),
        questions.SAFER,
        questions.DOUBLED,
        _add_design(calculation),
    ]
    return Problem(
        "friction",
        "Wall friction in a level pipe and in a riser",
        calculation,
        asked,
        statement=f"A salt works blows **{given['w_s']}** of salt along {given['L']} of level pipe, and then up a "
        "riser of the same length. The fitter is sure that the riser takes more pressure, since it has all the lifting "
        "to do. **Is the fitter right?**",
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=questions.SYMBOLS,
    )


def _calculation(pick: Picker) -> Calculation:
    calculation = Calculation()
    give = calculation.give
    size, falling = pick("d_p", (400, 2.5), _GRAINS)
    give(n.w_s, f"{pick('w_s', 3, [2.7, 2.8, 2.9, 3, 3.1, 3.2, 3.3, 3.4])} t/h")
    give(n.d_p, f"{size} um")
    give(n.rho_p, "2160 kg/m^3")
    give(n.U_t, f"{falling} m/s")
    give(n.V, f"{pick('V', 20, [19, 20, 21, 22])} m/s", meaning="superficial gas velocity")
    give(n.rho_g, "1.2 kg/m^3")
    give(n.eta, "0.018 cP")
    give(n.D, "100 mm")
    give(n.f, pick("f", 0.005, [0.0048, 0.005, 0.0052]))
    give(n.L, f"{pick('L', 15, range(10, 21))} m", meaning="length of the level pipe, and of the riser")
    give(C_H, 0.0638, meaning="the lecture's value of Hinkle's constant")
    measured = f"{pick('test_gradient', 210, range(190, 231, 10))} Pa/m"
    label = {"latex": r"(\Delta P/L)_\mathrm{test}", "meaning": "drop per metre of level pipe in a test (synthetic)"}
    give(wall_friction.F_gw, measured, "test_gradient", **label)
    _add_riser(calculation)
    _add_level_pipe(calculation)
    calculation.group = questions.SAFER.group
    calculation.step("C_US", _CONVERSION, meaning="the lecture's constant, converted for ft and lb/ft³")
    label = {"latex": r"\varphi_\mathrm{handout}", "meaning": "velocity ratio with the handout's constant"}
    calculation.step("phi_handout", particle_velocity.hinkle_handout, **label)
    return calculation


def _add_riser(calculation: Calculation) -> None:
    step = calculation.step
    calculation.group = questions.FANNING.group
    step("F_gas", wall_friction.fanning)
    calculation.group = questions.KONNO_SAITO.group
    step("A", flow.pipe_area)
    step("flux", flow.solids_flux)
    step("F_pw_v", wall_friction.konno_saito, G="flux", **_in_riser("F_{pw,v}", "wall friction on the solids"))
    step("V_p_v", _RISING, **_in_riser("V_{p,v}", "particle velocity"))
    step("epsilon_v", flow.voidage, V_p="V_p_v", **_in_riser(r"\varepsilon_v", "voidage"))
    step("rho_mix_v", flow.mixture_density, epsilon="epsilon_v", **_in_riser(n.rho_mix.latex, n.rho_mix.meaning))
    forces = {"F_gw": "F_gas", "F_pw": "F_pw_v", "rho_mix": "rho_mix_v"}
    step("dP_v", momentum.riser, **forces, **_in_riser(r"\Delta P_v", "pressure drop"))


def _add_level_pipe(calculation: Calculation) -> None:
    step = calculation.step
    calculation.group = questions.HINKLE.group
    step("phi", particle_velocity.hinkle)
    step("V_p_h", particle_velocity.from_ratio, **_on_level("V_{p,h}", "particle velocity"))
    step("epsilon_h", flow.voidage, V_p="V_p_h", **_on_level(r"\varepsilon_h", "voidage"))
    step("V_i", slip.interstitial_velocity, epsilon="epsilon_h")
    step("U_slip_h", slip.slip_velocity, V_p="V_p_h")
    step("Re_p_h", drag.reynolds_number, U_slip="U_slip_h")
    step("C_D_h", drag.drag_coefficient, Re_p="Re_p_h")
    step("f_p_h", wall_friction.hinkle_factor, C_D="C_D_h", V_p="V_p_h")
    solids = {"f_p": "f_p_h", "epsilon": "epsilon_h", "V_p": "V_p_h"}
    step("F_pw_h", wall_friction.solids, **solids, **_on_level("F_{pw,h}", "wall friction on the solids"))
    step("dP_h", momentum.level_pipe, F_gw="F_gas", F_pw="F_pw_h", **_on_level(r"\Delta P_h", "pressure drop"))


def _in_riser(latex: str, meaning: str) -> dict[str, str]:
    return {"latex": latex, "meaning": f"{meaning} in the riser"}


def _on_level(latex: str, meaning: str) -> dict[str, str]:
    return {"latex": latex, "meaning": f"{meaning} in the level pipe"}


def _add_design(calculation: Calculation) -> Design:
    steps = list(calculation.steps.values())

    def ratio_to_test(constant: float) -> float:
        values = calculation.values | {"C_H": constant}
        for step in steps:
            values[step.name] = step.equation.evaluate(step.arguments(values))
        return values["dP_h"] / values["L"] / values["test_gradient"]

    def fault(values: Mapping[str, Any]) -> str | None:
        ratio = ratio_to_test(values["C_fit"])
        side = "more" if ratio > 1 else "less"
        miss = f"With this constant the level pipe loses {100 * abs(ratio - 1):.1f} % {side} than in the test."
        return miss if abs(ratio - 1) > _FIT else None

    low, high = 0.02, 0.09
    while high - low > 1e-4:  # bisection: scipy takes longer to load than the whole worksheet
        middle = (low + high) / 2
        low, high = (low, middle) if ratio_to_test(middle) > 1 else (middle, high)
    calculation.give(C_H, round(low, 4), "C_fit", latex=r"C_\mathrm{fit}", meaning="constant that fits the test")
    return Design(
        "C_fit",
        "Find a value of Hinkle's constant, for m and kg/m³, with which the level pipe's drop per metre comes within "
        "2 % of the test.",
        group="Fit it yourself",
        fault=fault,
        hints=[
            "Work out your own drop per metre of level pipe. Is the test above it or below it?",
            "A smaller constant means less slip, less drag and less friction. Try one, and close in from both sides.",
            "Run the explorer's cell again to reset it, and move only the constant. Its caption gives the drop.",
        ],
        working="The drop grows steadily with the constant, so trial and error closes in on it.",
    )
