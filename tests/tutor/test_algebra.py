import random

import pytest
import sympy
from sympy import Rational, pi, sin, sqrt

from pneuteach.errors import InputError
from pneuteach.tutor.algebra import compare, expression_text

UNITS = {
    name: unit
    for unit, names in {
        "m/s": "U U_t U_p U_salt U_ch v_s v_g",
        "m": "D d_p L",
        "m^2": "A",
        "m/s^2": "g",
        "kg/m^3": "rho_p rho_g",
        "Pa*s": "mu",
        "kg/s": "M_p",
        "kg/m^2/s": "G",
        "Pa": "dP",
        "1/s": "dv_s_dy",
        "": "epsilon theta f_g f_p C_D Re k_i a b",
    }.items()
    for name in names.split()
}
U, U_t, U_p, v_s, v_g, D, d_p, L, g, G = sympy.symbols("U U_t U_p v_s v_g D d_p L g G", positive=True)
rho_p, rho_g, mu, M_p, eps, theta = sympy.symbols("rho_p rho_g mu M_p epsilon theta", positive=True)
A, f_g, f_p, C_D, k_i, a, b = sympy.symbols("A f_g f_p C_D k_i a b", positive=True)

ANY_SIZE = {"epsilon": (0.05, 0.99), "theta": (0.1, 1.5)}
PLANT_SIZE = {"epsilon": (0.95, 0.999), "theta": (0.1, 1.5), "d_p": (5e-5, 4e-3), "rho_p": (900, 3000)}
PLANT_SIZE |= {"rho_g": (1, 2), "mu": (1.7e-5, 2e-5), "D": (0.04, 0.2), "U": (15, 30), "U_p": (8, 14), "L": (5, 90)}

BALANCE = (
    eps * rho_g * U**2 / 2 + (1 - eps) * rho_p * U_p**2 / 2 + 2 * f_g * rho_g * U**2 * L / D
    + 2 * f_p * rho_p * (1 - eps) * U_p**2 * L / D + rho_p * L * (1 - eps) * g * sin(theta)
    + rho_g * L * eps * g * sin(theta)
)  # fmt: skip
CHI = 1100 * d_p + 2.5
QUESTIONS = {
    "stokes": ("U_t", g * d_p**2 * (rho_p - rho_g) / (18 * mu)),
    "middle": ("U_t", (4 * g * d_p**1.6 * (rho_p - rho_g) / (55.5 * rho_g**0.4 * mu**0.6)) ** Rational(5, 7)),
    "newton": ("U_t", sqrt(4 * g * d_p * (rho_p - rho_g) / (3 * 0.44 * rho_g))),
    "rizk": ("U_salt", (M_p * 10 ** (1440 * d_p + 1.96) * (g * D) ** (CHI / 2) / (rho_g * A)) ** (1 / (CHI + 1))),
    "rizk a b": ("U_salt", (M_p * 10**a * (g * D) ** (b / 2) / (rho_g * A)) ** (1 / (b + 1))),
    "choking": ("U_ch", eps * (U_t + G / (rho_p * (1 - eps)))),
    "punwani": ("U_ch", eps * (U_t + sqrt(2250 * D * (eps**-4.7 - 1) / rho_g**0.77))),
    "balance": ("dP", BALANCE),
    "lift": ("dv_s_dy", (3 * C_D * rho_g * (v_g - v_s) ** 2 / (4 * d_p * rho_p) - k_i * v_s**2 / D - g) / v_s),
    "fit": ("U_p", U * (1 - 0.0638 * d_p**0.3 * rho_p**0.5)),
    "drag": ("dv_s_dy", (3 * C_D * rho_g * (v_g - v_s) * abs(v_g - v_s) / (4 * d_p * rho_p) - g) / v_s),
    "weight": ("dP", (rho_p * (1 - eps) + rho_g * eps) * g * L * sin(theta)),
    "konno": ("dP", 0.057 * G * L * sqrt(g / D)),
    "hinkle": ("f_p", 3 * C_D * rho_g * D * (U - U_p) ** 2 / (8 * rho_p * d_p * U_p**2)),
    "rounded": ("a", 0.153 * b**0.714),
}
INERTIA = "0.5 ε ρ_g U² + ½(1−ε) ρ_p U_p²"
FRICTION = "2 f_g ρ_g U² L/D + 2 f_p ρ_p (1-ε) U_p² L/D"


def mark(question, text, ranges=ANY_SIZE, **options):
    unknown, expected = QUESTIONS[question]
    definitions = {"A": pi * D**2 / 4, "Re": rho_g * U_t * d_p / mu}
    return compare(text, expected, unknown=unknown, units=UNITS, ranges=ranges, definitions=definitions, **options)


RIGHT = [
    ("stokes", "U_t = d_p^2 g (ρ_p − ρ_g) / (18 μ)"),
    ("stokes", "g dp² (rhop - rhog)/18mu = Ut"),
    ("stokes", "answer = 0.0556*g*d_p**2*rho_p/mu - 0.0556*g*d_p**2*rho_g/mu"),
    ("stokes", "1/18 g d_p^2 (rho_p - rho_g)/mu"),
    ("stokes", "d_p^2/18 g (rho_p - rho_g)/mu"),
    ("stokes", "Eq(U_t, D*g*d_p**2*(rho_p - rho_g)/(18*mu*D))"),
    ("middle", "0.153 g^0.714 d_p^1.14 (rho_p - rho_g)^0.714 / (rho_g^0.286 mu^0.429)"),
    ("middle", "0.153 (g (rho_p - rho_g))^(5/7) d_p^(8/7) rho_g^(-2/7) mu^(-3/7)"),
    ("middle", "(0.0721 g d_p^1.6 (rho_p - rho_g) / (rho_g^0.4 mu^0.6))^(1/1.4)"),
    ("newton", "1.74 √(g d_p (ρ_p/ρ_g − 1))"),
    ("newton", "(3.03 g d_p)^0.5 sqrt(rho_p - rho_g)/sqrt(rho_g)"),
    ("newton", "sqrt(1.33 g d_p (rho_p - rho_g)/(0.44 rho_g))"),
    ("rizk", "(4 M_p 10^(1440 d_p + 1.96) g^(550 d_p + 1.25) D^(550 d_p - 0.75)/(pi rho_g))^(1/(1100 d_p + 3.5))"),
    ("rizk", "(116 M_p 10^(1440 d_p) g^(550 d_p + 1.25) D^(550 d_p - 0.75)/rho_g)^(1/(1100 d_p + 3.5))"),
    ("rizk a b", "(4 M_p 10^a g^(b/2) D^(b/2 - 2)/(π ρ_g))^(1/(b+1))"),
    ("rizk a b", "exp((ln(M_p/(rho_g A)) + a ln(10) + b/2*ln(gD))/(1 + b))"),
    ("choking", "eps U_t + G eps/(rho_p - rho_p eps)"),
    ("punwani", "ε U_t + 47.4 ε sqrt(D (1/ε^4.7 - 1)) ρ_g^-0.385"),
    ("balance", f"ΔP = {INERTIA} + {FRICTION} + (ρ_p (1-ε) + ρ_g ε) g L sinθ"),
    ("lift", "dv_s/dy = 0.75 C_D rho_g (v_s - v_g)^2/(d_p rho_p v_s) - k_i v_s/D - g/v_s"),
    ("middle", "0.153 g^0.71 d_p^1.14 (rho_p - rho_g)^0.71 / (rho_g^0.29 mu^0.43)"),
    ("middle", "0.152 g^0.714 d_p^1.14 (rho_p - rho_g)^0.714 / (rho_g^0.286 mu^0.429)"),
    ("rizk a b", "sqrt(gD) (M_p 10^a/(rho_g A sqrt(gD)))^(1/(1 + b))"),
    ("drag", "0.75 C_D rho_g |v_s - v_g| (v_g - v_s)/(d_p rho_p v_s) - g/v_s"),
    ("drag", "0.75 C_D rho_g sign(v_g - v_s) (v_s - v_g)^2/(d_p rho_p v_s) - g/v_s"),
    ("weight", "g L cos(pi/2 - theta) (rho_p - eps (rho_p - rho_g))"),
    ("konno", "2*0.0285 sqrt(gD)/U_p * G U_p L/D"),
    ("hinkle", "3/8 rho_g/rho_p C_D D/d_p ((U - U_p)/U_p)^2"),
    ("hinkle", "0.375 C_D rho_g D (U/U_p - 1)^2/(rho_p d_p)"),
    ("rounded", "0.153 b^0.71"),
]
WRONG = [
    ("stokes", "g d_p^2 (rho_g - rho_p)/(18 mu)", "wrong sign"),
    ("stokes", "g d_p^2 (rho_p + rho_g)/(18 mu)", "wrong sign"),
    ("stokes", "g d_p^2 rho_p/(18 mu)", "missing term"),
    ("stokes", "0.0567 g d_p^2 (rho_p - rho_g)/mu", "constant factor"),
    ("stokes", "18 mu/(g d_p^2 (rho_p - rho_g))", "upside down"),
    ("stokes", "g d_p (rho_p - rho_g)/(18 mu)", "dimensions"),
    ("stokes", "g d_p^2 (rho_p - 1)/(18 mu)", "dimensions"),
    ("stokes", "g D^2 (rho_p - rho_g)/(18 mu)", "extra symbol"),
    ("stokes", "G d_p^2 (rho_p - rho_g)/(18 mu)", "extra symbol"),
    ("stokes", "U_t", "extra symbol"),
    ("stokes", "18 mu U_t = g d_p^2 (rho_p - rho_g)", "not solved"),
    ("stokes", "9.42 mu U_t d_p - 0.524 g d_p^3 (rho_p - rho_g) = 0", "not solved"),
    ("stokes", "U_t = sqrt(4 g d_p (rho_p - rho_g) Re/(72 rho_g))", "not solved"),
    ("stokes", "9 mu U_t = g d_p^2 (rho_p - rho_g)", None),
    ("middle", "0.156 g^0.714 d_p^1.14 (rho_p - rho_g)^0.714 / (rho_g^0.286 mu^0.429)", "constant factor"),
    ("newton", "1.74 sqrt(g d_p (rho_p + rho_g)/rho_g)", "wrong sign"),
    ("newton", "1.74 sqrt(g d_p rho_p/rho_g) - sqrt(g d_p)", "misplaced symbol"),
    ("rizk", "(M_p 10^(1440 d_p + 1.97) (g D)^(550 d_p + 1.25)/(A rho_g))^(1/(1100 d_p + 3.5))", "constant factor"),
    ("rizk a b", "(M_p 10^a (g D)^(b/2)/(rho_g A))^(1/b)", "missing term"),
    ("rizk a b", "(10^a (g D)^(b/2)/(rho_g A))^(1/(b+1))", "missing symbol"),
    ("choking", "U_t + G/(rho_p (1 - eps))", "wrong power"),
    ("choking", "eps (2 U_t + G/(rho_p (1 - eps)))", "constant factor"),
    ("choking", "eps (U_t + G/(rho_p (1 - eps))) + G/rho_p", "extra term"),
    ("balance", f"{INERTIA} + {FRICTION} + ρ_p (1-ε) g L sinθ", "missing term"),
    ("balance", f"{INERTIA} + {FRICTION}", "missing term"),
    ("balance", f"{INERTIA} + {FRICTION} - (ρ_p (1-ε) + ρ_g ε) g L sinθ", "wrong sign"),
    ("balance", f"0.5 ε ρ_g U² + (1−ε) ρ_p U_p² + {FRICTION} + (ρ_p (1-ε) + ρ_g ε) g L sinθ", "constant factor"),
    ("lift", "0.75 C_D rho_g (v_g - v_s)^2/(d_p rho_p v_s) - k_i v_s/D + g/v_s", "wrong sign"),
    ("lift", "0.75 rho_g (v_g - v_s)^2/(d_p rho_p v_s) - k_i v_s/D - g/v_s", "missing symbol"),
    ("rizk", "(M_p 10^(1440 d_p + 1.96) (g D)^(550 d_p + 1.25)/(D^2 rho_g))^(1/(1100 d_p + 3.5))", "constant factor"),
    ("rizk", "(M_p 10^(1.44 d_p + 1.96) (g D)^(0.55 d_p + 1.25)/(A rho_g))^(1/(1.1 d_p + 3.5))", None),
    ("rizk a b", "(M_p 10^-a (g D)^(b/2)/(rho_g A))^(1/(b+1))", "misplaced symbol"),
    ("rizk a b", "M_p/(rho_g U_salt A) = 10^-a (U_salt/sqrt(gD))^b", "not solved"),
    ("punwani", "ε U_t + 47.4 ε sqrt(D (1/ε^4.7 - 1)) ρ_g^-0.37", "wrong power"),
    ("drag", "0.75 C_D rho_g (v_g - v_s)^2/(d_p rho_p v_s) - g/v_s", None),
    ("drag", "0.75 C_D rho_g |v_g - v_s| (v_s - v_g)/(d_p rho_p v_s) - g/v_s", "wrong sign"),
    ("weight", "(rho_p (1 - eps) + rho_g eps) g L cos(theta)", "misplaced symbol"),
    ("weight", "(rho_p (1 - eps) + rho_g eps) g L", "missing symbol"),
    ("konno", "0.0285 G L sqrt(g/D)", "constant factor"),
    ("konno", "0.057 G L sqrt(g D)", "dimensions"),
    ("hinkle", "3/4 C_D rho_g D (U/U_p - 1)^2/(rho_p d_p)", "constant factor"),
    ("hinkle", "3/8 C_D rho_p D (U/U_p - 1)^2/(rho_g d_p)", "misplaced symbol"),
    ("fit", "U (1 - 0.0638 d_p^0.3 rho_p)", "wrong power"),
    ("rounded", "0.1534 b^0.714", "constant factor"),
    ("fit", "U (1 - 0.0651 d_p^0.3 rho_p^0.5)", "constant factor"),
]
BOTH_SIZES = pytest.mark.parametrize("ranges", [ANY_SIZE, PLANT_SIZE], ids=["any size", "plant size"])


@BOTH_SIZES
@pytest.mark.parametrize(("question", "text"), RIGHT)
def test_equivalent_forms_pass(question, text, ranges):
    verdict = mark(question, text, ranges)
    assert (verdict.status, verdict.mistake) == ("correct", None), verdict.message


@BOTH_SIZES
@pytest.mark.parametrize(("question", "text", "mistake"), WRONG)
def test_wrong_forms_get_the_right_help(question, text, mistake, ranges):
    verdict = mark(question, text, ranges)
    assert (verdict.status, verdict.mistake) == ("wrong", mistake), verdict.message


@BOTH_SIZES
@pytest.mark.parametrize("question", QUESTIONS)
def test_sympy_output_passes_unless_two_per_cent_off(question, ranges):
    unknown, expected = QUESTIONS[question]
    assert mark(question, expression_text([sympy.Eq(sympy.Symbol(unknown), expected)]), ranges).status == "correct"
    for factor in (0.98, 1.02):
        assert mark(question, expression_text(factor * expected), ranges).mistake == "constant factor"


def test_a_small_dropped_term_does_not_hide_behind_rounded_constants():
    assert mark("middle", "0.153 (g rho_p)^0.714 d_p^1.14/(rho_g^0.286 mu^0.429)", PLANT_SIZE).status == "wrong"


def test_a_constant_rounded_too_far_is_told_so():
    assert "three significant figures" in mark("stokes", "0.056 g d_p^2 (rho_p - rho_g)/mu").message


def test_a_power_that_is_nearly_right_is_wrong_but_not_in_its_dimensions():
    verdict = mark("middle", "0.153 g^0.73 d_p^1.14 (rho_p - rho_g)^0.714 / (rho_g^0.286 mu^0.429)")
    assert verdict.status == "wrong"
    assert "dimensions" not in verdict.message


def test_units_may_be_in_any_spelling_that_q_reads():
    units = {"U": "fpm", "rho_g": "lb/ft3", "dP": "psig"}
    assert compare("rho_g U", rho_g * U**2, unknown="dP", units=units).mistake == "dimensions"


def test_a_known_slip_comes_before_general_help():
    slips = [("no buoyancy", "The gas holds the particle up a little.", g * d_p**2 * rho_p / (18 * mu))]
    verdict = mark("stokes", "0.0556 g rho_p d_p^2/mu", slips=slips)
    assert (verdict.mistake, verdict.message) == slips[0][:2]


def test_dimension_help_says_what_it_has_and_needs():
    message = mark("stokes", "d_p^2 (rho_p - rho_g)/(18 mu)").message
    assert "gives a time, but U_t is a velocity" in message


def test_an_unknown_name_suggests_the_nearest():
    verdict = mark("stokes", "g d_p^2 (rho_p - roh_g)/(18 mu)")
    assert (verdict.status, verdict.mistake) == ("unreadable", "unknown symbol")
    assert "rho_g" in verdict.message


def test_the_unknown_cannot_stand_for_its_own_definition():
    area = pi * D**2 / 4
    assert compare("A", area, unknown="A", units=UNITS, definitions={"A": area}).status == "wrong"


def test_a_formula_that_is_never_real_is_the_lessons_fault():
    with pytest.raises(InputError, match="ranges"):
        compare("a", sqrt(-a - b, evaluate=False), unknown="U", units=UNITS)


@pytest.mark.parametrize(
    "text", ["9**9**9", "9^9^9^9^9", "1/0", "0", "0/0", "sqrt(-1)", "d_p^(9^99)", "d_p^(1/0)", "1e-320", "0 = 0", "="]
)
def test_extreme_formulas_are_not_correct(text):
    assert mark("stokes", text).status != "correct"


def test_random_text_never_raises_or_passes():
    generator = random.Random(1)
    atoms = ["g", "d_p", "rho_p", "mu", "0", "1e300", "0.333", "(rho_g-rho_p)", "exp(g)", "ln(0)", "|mu|", "√g", "U_t"]
    signs = ["+", "-", "*", "/", "^", " ", "^-", "+", "*", "²", "="]
    for _ in range(150):
        text = "".join(generator.choice(signs) + generator.choice(atoms) for _ in range(generator.randint(1, 6)))
        assert mark(generator.choice(list(QUESTIONS)), text[1:]).status in ("wrong", "unreadable")
