"""Formulas as students type them into the lessons' own blanks."""

import functools
import time

import pytest
import sympy

from pneuteach import InputError, problems
from pneuteach.course import LESSONS
from pneuteach.problems.questions import Questions
from pneuteach.tutor.answers import answer_text
from pneuteach.tutor.blanks import Algebra
from pneuteach.tutor.help import worked_solution
from pneuteach.tutor.marking import Marking

load = functools.cache(problems.load)
START, STOKES, REYNOLDS = "start V_formula", "particle stokes_law", "particle reynolds_law"
TERMINAL, CHI, RIZK = "particle terminal_law", "saltation chi_law", "saltation rizk_law"
KONNO, PUNWANI, GAS = "friction konno_saito", "choking punwani_law", "momentum dP_gas"


def mark(place, answer):
    lesson, name = place.split()
    problem = load(lesson)
    return Marking(problem, {name: answer_text(problem.blanks[name], answer)}).marks[name]


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_solution_passes_in_the_latex_that_the_library_and_sympy_print(lesson):
    problem = load(lesson)
    for name, blank in problem.blanks.items():
        if isinstance(blank, Algebra):
            printed = worked_solution(problem, name).split("$$")[-2]
            expression = problem.expression(blank.formula)
            plain = expression.subs({symbol: sympy.Symbol(symbol.name) for symbol in expression.free_symbols})
            for text in (printed, f"$${printed}$$", sympy.latex(expression), sympy.latex(plain), expression):
                found = mark(f"{lesson} {name}", text)
                assert found.status == "correct", (name, text, found.message)
            assert mark(f"{lesson} {name}", sympy.latex(2 * expression)).status == "wrong", name


@pytest.mark.parametrize(
    ("place", "text"),
    [
        (START, r"\frac{w_g}{\rho_g A}"), (START, r"$V = \dfrac{w_{g}}{\rho_{g}\,A}$"),
        (START, r"{w_g \over \rho_g A}"),
        (START, r"\[ V = \frac{w_\mathrm{g}}{\rho_\text{g} \cdot A}. \]"), (START, r"\\frac{w_g}{\\rho_g A}"),
        (START, "\frac{w_g}{\rho_g \times A}"), (START, "\rho_g^{-1} w_g / A"), (START, "\tfrac{w_g}{A\rho_g}"),
        (START, r"\begin{equation} V = \frac{{w}_{g}}{{\rho}_g A} \end{equation}"), (START, r"w\_g/(rho\_g A)"),
        ("particle voidage_law", "\varepsilon = 1 - \frac{G}{\rho_p V_p}"),
        ("particle net_weight", r"\frac\pi6 d^3_p \left( \rho_p - \rho_g \right) g"),
        (REYNOLDS, r"\sqrt[1.4]{\frac43 \frac{\mathrm{Ar}}{18.5}}"), (REYNOLDS, r"0.153\,{\rm Ar}^\frac57"),
        (RIZK, r"\sqrt[\chi+1]{\frac{w_s 10^\delta \sqrt{gD}^\chi}{\rho_g A}}"),
        (RIZK, r"\exp\left(\frac{\ln(w_s 10^{\delta} (gD)^{\chi/2}) - \ln(\rho_g A)}{\chi + 1}\right)"),
        (KONNO, r"5.7\times10^{-2}\,G\sqrt{\frac gD}"), (KONNO, r"0.057 G \sqrt\frac{g}{D}"),
        (GAS, r"\Delta P = F_{gw}L + \rho_g g L\sin\theta + \frac12\rho_g V^2"),
        (GAS, r"F_{gw}L + \rho_g g L\sqrt{1 - \cos^2\theta} + \tfrac{1}{2}\rho_g V^{2}"),
        (GAS, r"\underbrace{F_{gw}L}_{\text{wall friction}} + \rho_g \left[ gL\sin(\theta) + V^2/2 \right]"),
        ("air-lift drag", r"\frac{3 C_D \rho_g \left| V - V_p \right| (V - V_p)}{4 \rho_p d_p}"),
        ("air-lift expansion", r"\frac{\mathrm{d}V}{\mathrm{d}y} = -\frac VP \frac{\mathrm{d}P}{\mathrm{d}y}"),
        ("vacuum K_solved", r"\frac{\Delta{P}_{test} - \Delta P_{other}}{\mu\Delta P_\text{gas}} - 1/\mu"),
    ],
)  # fmt: skip
def test_latex_is_read(place, text):
    found = mark(place, text)
    assert found.status == "correct", found.message


@pytest.mark.parametrize(
    ("place", "text", "reading"),
    [
        (STOKES, "g/18eta d_p^2 (rho_p-rho_g)", "(g/(18*eta))*d_p^2*(rho_p - rho_g)"),
        (STOKES, "1/18 eta * g d_p^2 (rho_p-rho_g)", "(1/(18*eta))*g"),
        (START, "w_g/rho_g A", "w_g/(rho_g*A)"),
        ("capstone gas_law", "32/pi^2 f w_g^2 * 1/rho_g D^5", "/(rho_g*D^5)"),
        (REYNOLDS, "0.153 Ar^5/7", "Ar^(5/7)"),
        (REYNOLDS, "0,153 Ar^0,714", "0.153*Ar^0.714"),
        (KONNO, "0.057 G (g/D)^1/2", "(g/D)^(1/2)"),
        (KONNO, "0.057 G sqrt g/D", "sqrt(g/D)"),
        (KONNO, "0.057 G/D * sqrt g D", "sqrt(g*D)"),
        (KONNO, "5.7 e-2 G sqrt(g/D)", "5.7e-2*G"),
        (KONNO, "5.7E^-2 G sqrt(g/D)", "5.7e-2*G"),
        (KONNO, "5.7x10^-2 x G x sqrt(g/D)", "5.7*10^(-2)*G"),
        (KONNO, "5.7×10-2 G sqrt(g/D)", "5.7*10^(-2)*G"),
        (CHI, "1.1 x d_mm + 2.5", "1.1*d_mm + 2.5"),
        (CHI, "1.1xd_mm + 2½", "1.1*d_mm + (2 + 1/2)"),
        (CHI, "1·1 d_mm + 2·5", "1.1*d_mm + 2.5"),
        (PUNWANI, "eps_ch (U_t + sqrt(2,250 D (eps_ch^-4,7 - 1)/rho_g^0,77))", "2250*D"),
        (RIZK, "(w_s 10^delta (g D)^0.5chi/(rho_g A))^1/(chi+1)", "^(0.5*chi)"),
        (RIZK, "10^(log(w_s 10^delta (g D)^(chi/2)/(rho_g A))/(chi+1))", "ln(10)"),
        (RIZK, "(w_s 10^δ √gD^χ/ρ_g A)^(1/(χ+1))", "sqrt(g*D)^chi"),
        (TERMINAL, "√4 g d_p (ρ_p - ρ_g)/3 C_D ρ_g", "/(3*C_D*rho_g))"),
        ("vacuum P_exact", "√P_0² - 2 Γ_0 P_0 L", "sqrt(P_0^2 - 2*Gamma_0*P_0*L)"),
        (GAS, "F_gw L + rho_g g sin theta L + rho_g V^2/2", "sin(theta)*L"),
        ("momentum dP_riser", "(F_gw + F_pw) L + rho_mix g sin 90 L", "90*pi"),
        ("particle voidage_law", "e = 1 - G/(rho_p V_p)", "epsilon ="),
        ("momentum dP_bernoulli", "ρgL sinθ + ρ(V_2² - V_1²)/2", "rho_g*g*L"),
        ("momentum dP_level", "(F_fw + F_pw) L", "(F_gw + F_pw)*L"),
    ],
)
def test_a_right_reading_passes_and_is_shown(place, text, reading):
    found = mark(place, text)
    assert found.status == "correct", found.message
    assert reading in found.message.partition("It was read as")[2]


def test_a_wrong_formula_is_shown_in_the_reading_that_comes_nearest():
    found = mark(STOKES, "g/9eta d_p^2 (rho_p-rho_g)")
    assert found.status == "wrong"
    assert "It was read as (g/(9*eta))*d_p^2*(rho_p - rho_g)." in found.message


@pytest.mark.parametrize(
    ("place", "text"),
    [
        (START, "w_g/rho_g*A"), (START, r"\frac{w_g}{\rho_g} A"), (KONNO, "0.057*G/D*sqrt(g)*D"),
        ("momentum dP_flux", "G V_p^2/2"), (REYNOLDS, "0.153*(Ar^5)/7"), (REYNOLDS, r"0.153 Ar^{5}/7"),
        (CHI, "1.1 x + 2.5"),
    ],
)  # fmt: skip
def test_what_leaves_no_doubt_has_one_reading(place, text):
    found = mark(place, text)
    assert found.status == "wrong"
    assert "read as" not in found.message


def test_too_many_readings_are_unreadable_and_never_wrong():
    found = mark(START, " + ".join(["w_g/rho_g A V A"] * 8))
    assert (found.status, "too many ways" in found.message) == ("unreadable", True)


@pytest.mark.parametrize(
    ("place", "text"),
    [
        (GAS, "F_gw L + rho_g g L sin(theta) + rho_g V_2^2/2"),
        (GAS, "P_1 - P_2 = F_fw L + rho_f g L sin(theta) + rho_f (U_2^2 - U_1^2)/2"),
        ("momentum solids_gain", r"(1-\varepsilon)\rho_p U_p\,dU_p/dx"),
        ("momentum solids_gain", "G dV_p/dx"),
        (STOKES, "W/(3 pi eta d_p)"),
        (RIZK, "(w_s 10^(1440 x + 1.96) (g D)^(550 x + 1.25)/(rho_g A))^(1/(1100 x + 3.5))"),
        (RIZK, "(w_s 10^(1.44 d_mm + 1.96) (g D)^(chi/2)/(rho_g A))^(1/(chi + 1))"),
        ("choking continuity_law", "ε (U_t + G/(ρ_p (1 - ε)))"),
        ("friction hinkle", "3/8 x rho_f/rho_p x D/x x C_D x ((U_f - U_p)/U_p)^2"),
        ("friction fanning", "2 f rho_f U_f^2/D"),
        ("sizing friction_law", "3 C_D rho_g w_s (1 - φ)^2 V/(4 A d_p rho_p φ)"),
        ("vacuum lift", "W g H/V_p"),
        ("air-lift solids_ode", "dv_s/dy = (a_D - g)/v_s - k_i v_s/D"),
        ("scale-up dP_lift", "μ ρ̄ g H/φ"),
        ("scale-up lift_term", r"\frac{2gHD}{\varphi L \bar V^2}"),
        ("scale-up bends_term", r"\sum B (1 + 1/\mu) D/L"),
        ("dense-phase stress_gradient", "dσ/dx = μ_w (K σ π D/A + ρ_b g)"),
    ],
)
def test_the_symbols_of_the_page_are_accepted(place, text):
    found = mark(place, text)
    assert found.status == "correct", found.message


@pytest.mark.parametrize(
    ("place", "text", "advice"),
    [
        ("momentum dP_bernoulli", "rho_g g z + rho_g (V_2^2 - V_1^2)/2", "L and the angle theta"),
        ("momentum dP_bernoulli", "P_2 - P_1 = rho_g g L sin(theta) + rho_g (V_2^2 - V_1^2)/2", "The symbols are"),
        (STOKES, "g d_p^2 (rho_p - rho_g)/(18 mu)", "viscosity is eta"),
        ("friction fanning", r"4\tau_w/D", "friction factor f"),
        (KONNO, "0.057 w_s/A sqrt(g/D)", "flux G"),
    ],
)
def test_another_symbol_is_unreadable_and_says_what_to_use(place, text, advice):
    found = mark(place, text)
    assert (found.status, advice in found.message) == ("unreadable", True), found.message


@pytest.mark.parametrize(
    ("place", "text", "advice"),
    [
        ("saltation loading_law", "w_s/(rho_g*V_salt)", "A is missing"),
        ("saltation loading_law", "w_s/(rho_g*V_salt*D)", "power of D"),
        (RIZK, "(w_s 10^delta (g D)^(chi/2)/rho_g)^(1/(chi + 1))", "A is missing"),
        ("scale-up lift_term", "2 H/(phi L)", "Fr is missing"),
        (REYNOLDS, "0.153*Ar^0.72", "power of Ar"),
        ("momentum dP_flux", "V_p", "G is missing"),
        ("air-lift solids_ode", "(1 - k_i V_p^2/D - g)/V_p", "a_D"),
    ],
)
def test_advice_names_the_symbol_that_the_lesson_uses(place, text, advice):
    assert advice in mark(place, text).message


# 5/7 = 0.714286, (4/55.5)^(5/7) = 0.15280, (4/55.5)^0.714 = 0.15291, 1/18 = 0.055556 and 3.14/6 = 0.52333.
@pytest.mark.parametrize(
    ("place", "form", "honest", "others"),
    [
        (REYNOLDS, "0.153*Ar^{}", "0.71 0.714 0.7143 0.71429 0.714285714285714", "0.7 0.72 0.713 0.715 0.7145 0.7139"),
        (REYNOLDS, "{}*Ar^0.714", "0.153 0.152 0.1528 0.1529", "0.15 0.154 0.151 0.1535"),
        (REYNOLDS, "({} Ar/18.5)^(5/7)", "1.33 1.333", "1.34 1.32 1.3"),
        (STOKES, "{} g d_p^2 (rho_p - rho_g)/eta", "0.0556 0.0555 0.05556", "0.0557 0.0554 0.056"),
        ("particle net_weight", "{} d_p^3 g (rho_p - rho_g)", "0.524 0.5236 0.5233", "0.525 0.522 0.5249"),
        (CHI, "{} d_mm + 2.5", "1.1 1.10", "1.101 1.104 1.09 1.11"),
        (PUNWANI, "eps_ch (U_t + 47.4 sqrt(D (eps_ch^-4.7 - 1))/rho_g^{})", "0.385 0.39 0.38", "0.386 0.384 0.37 0.4"),
    ],
)
def test_a_constant_passes_only_if_it_is_the_right_one_rounded(place, form, honest, others):
    passed = [each for each in f"{honest} {others}".split() if mark(place, form.format(each)).status == "correct"]
    assert passed == honest.split()


def nested(levels, wrap, core):
    return functools.reduce(lambda inner, _: wrap(inner), range(levels), core)


A = sympy.Symbol("A")
HUGE = {
    "tower": lambda: sympy.exp(sympy.exp(sympy.exp(100))),
    "tower in a sum": lambda: sympy.Add(A, sympy.exp(sympy.exp(sympy.exp(100))), evaluate=False),
    "power": lambda: sympy.Add(A, sympy.Pow(9, sympy.Pow(9, 99, evaluate=False), evaluate=False), evaluate=False),
    "factorial": lambda: A + sympy.factorial(10**9, evaluate=False),
    "sines": lambda: A + nested(25, lambda x: sympy.sin(sympy.Mul(10**99, x, evaluate=False), evaluate=False), 1),
    "deep": lambda: nested(3000, lambda x: sympy.Pow(A, x, evaluate=False), A),
    "shared parts": lambda: nested(50, lambda x: sympy.Pow(x, x, evaluate=False), A),
    "digits": lambda: A * sympy.Integer(7) ** 100_000,
    "lists": lambda: nested(5000, lambda x: [x], A),
    "typed tower": lambda: "exp(exp(exp(100)))",
    "typed power": lambda: "9^9^9^9",
    "long": lambda: "A+" * 10**6,
    "fractions": lambda: r"\frac" * 290,
    "braces": lambda: "{" * 1400,
    "roots": lambda: r"\sqrt[" * 240,
}


@pytest.mark.parametrize("kind", HUGE)
def test_what_is_huge_or_deep_is_unreadable_at_once(kind):
    mark(START, "A")
    answer, start = HUGE[kind](), time.process_time()
    assert mark(START, answer).status == "unreadable"
    assert time.process_time() - start < 1


@pytest.mark.parametrize(
    ("table", "fault"), [('aliases = { Q = "V * B" }', "B"), ('refusals = { A = "No." }', "A is a symbol already")]
)
def test_a_question_file_with_a_faulty_alias_is_refused(tmp_path, table, fault):
    path, start = tmp_path / "questions.toml", load("start")
    formula = '[[formula]]\nname = "F"\nquestion = "V?"\nunknown = "V"\nformula = "w_g / (rho_g A)"'
    path.write_text(f'name = "mine"\ntitle = "Mine"\nask = ["F"]\n{table}\n{formula}')
    with pytest.raises(InputError, match=fault):
        Questions(path, start.calculation, symbols=start.symbols).problem()
