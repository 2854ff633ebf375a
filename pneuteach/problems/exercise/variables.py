"""A Variable from what an author wrote: its symbol from its name, and what it is from its unit and its meaning."""

import re
import unicodedata
from typing import cast, get_args

from pneuteach.errors import InputError, UnitError
from pneuteach.line.values import choose
from pneuteach.problems.exercise.file import Described
from pneuteach.units import describe_dimension, si_unit
from pneuteach.units.convert import scale, unit_readings
from pneuteach.units.turns import turns_in
from pneuteach.units.vocabulary import write_unit
from pneuteach.variable import Role, Variable

DIFFERENCE = "temperature difference"  # a role for authors only: a Variable in K with no role is one
ANGULAR = "angular speed"
TURNING = "rate of turning"

_LONGEST_NAME = 40
_SMALL_GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega"
_GREEK = (*_SMALL_GREEK.split(), "Gamma", "Delta", "Theta", "Lambda", "Pi", "Sigma", "Phi", "Psi", "Omega")
_CHANGE = r"(rise|drop|fall|loss|difference|change|increase|decrease)"
_A_DIFFERENCE = re.compile(
    rf"(?i)^({_CHANGE}\b|((?!\b(of|at|in|after|before)\b).)*\b(temperature|pressure)[ -]{_CHANGE}\b)"
    rf"|\b{_CHANGE} (in|of) (\w+ ){{0,3}}(temperature|pressure)"
    r"|\b(superheat|subcooling|LMTD|cooling range|excess temperature)\b"
)
_NAMED_AS_DIFFERENCE = re.compile(r"(d|D|[dD]elta_?|Δ)[TtPp]([\d_]|[A-Z]|lm|$)|LMTD|[TPp]_?(drop|rise|diff)")
_AMBIENT = re.compile(r"(?i)^(local )?(ambient|atmospher|baromet)|\b(ambient|atmospheric|barometric)( air)? pressure$")
_NAMED_AS_AMBIENT = re.compile(r"(?i)P_?(atm|amb|baro)")
_GAUGE = re.compile(r"(?i)\bgau?ge\b")
_ABSOLUTE = re.compile(r"(?i)(psia|bara|paa|\(a\)|\babs\b|absolute)")
_ANGULAR = re.compile(r"(?i)^(omega|ω)|\bangular\b")
_TOLERANCE_OF_KELVINS = 0.005  # as the book's own temperatures have


def check_name(name: str) -> None:
    """Raise an InputError unless a formula and a notebook can both use `name`."""
    if not re.fullmatch(r"[^\W\d_]\w*", name) or not name.isidentifier() or len(name) > _LONGEST_NAME:
        raise InputError(f"A name is a letter and then letters, digits or _, up to {_LONGEST_NAME} in all: V_salt.")
    if name in ("pi", "π"):
        raise InputError("pi is known already. Choose another name.")


def latex_of(name: str) -> str:
    r"""The symbol that an engineer would write for this name.

    >>> print(*map(latex_of, ["rho_g", "dP_line", "T1", "m_dot", "Re", "efficiency"]))
    \rho_{g} \Delta P_{\mathrm{line}} T_{1} \dot{m} \mathrm{Re} \text{efficiency}
    """
    base, *subscripts = filter(None, re.split(r"_|(?<=[^\W\d_])(?=\d)", name))
    if base in ("delta", "Delta") and subscripts and subscripts[0].isupper():
        base = "Δ" + subscripts.pop(0)
    if change := re.fullmatch(r"(?:d(?=[A-Z]|p)|[dD]elta|Δ)(\w)", base):
        latex = rf"\Delta {_letters(change[1])}"
    elif base[1:] == "dot" or subscripts[:1] == ["dot"]:
        latex = rf"\dot{{{_letters(base.removesuffix('dot') or base)}}}"
        subscripts = [each for each in subscripts if each != "dot"]
    elif _is_word(base):
        return rf"\text{{{name.replace('_', ' ')}}}"
    else:
        latex = _letters(base)
    if subscripts:
        latex += f"_{{{','.join(map(_letters, subscripts))}}}"
    return latex


def _is_word(text: str) -> bool:
    return len(text) > 3 and text not in _GREEK and not text.isupper()


def _letters(text: str) -> str:
    if len(text) == 1 and (greek := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(text, ""))):
        spelt = greek[2].lower().replace("lamda", "lambda")
        spelt = spelt if greek[1] == "SMALL" else spelt.capitalize()
        text = spelt if spelt in _GREEK else text
    if text in _GREEK:
        return rf"\{text}"
    if len(text) == 1 or text.isdigit():
        return text
    return rf"\mathrm{{{text}}}"


def plain_unit(unit: str) -> str:
    """The unit that an author wrote, without any word for gauge. A pure number has none."""
    unit = unit.strip()
    if unit.lower() in ("-", "–", "1", "none", "dimensionless"):
        return ""
    return write_unit(dict(unit_readings(unit)[0].units)) if is_gauge(unit) else unit


def is_gauge(unit: str) -> bool:
    """Whether `unit` counts from the ambient pressure."""
    return unit.strip()[:1].isalpha() and unit != "none" and bool(unit_readings(unit)[0].gauge)


def counts_turns(unit: str) -> bool:
    """Whether `unit` is such as rpm."""
    unit = plain_unit(unit)
    return si_unit(unit) == "rad/s" and bool(turns_in(dict(unit_readings(unit)[0].units)))


def stated_role(name: str, text: Described, unit: str, is_step: bool = False) -> str:
    """The role that the author gave, or that the name, the meaning or the way that `unit` is written makes plain.

    A given in a gauge unit is absolute once it has been read. A step that is asked for in one is the reading.
    """
    if text.role:
        return choose(text.role, [*get_args(Role), DIFFERENCE, ANGULAR], "role")
    words = text.meaning or name.replace("_", " ")
    is_difference = _A_DIFFERENCE.search(words) or _NAMED_AS_DIFFERENCE.match(name)
    match si_unit(plain_unit(unit)):
        case "K" if is_difference or "delta_" in "".join(unit_readings(unit)[0].units):
            return DIFFERENCE
        case "Pa" if is_step and is_gauge(unit) and unit_readings(unit)[0].gauge < 0:
            raise UnitError(f"A step cannot be in {unit}. Subtract it from the ambient pressure, and use a plain unit.")
        case "Pa" if is_difference:
            return "pressure difference"
        case "Pa" if is_gauge(unit):
            return "gauge pressure" if is_step else "absolute pressure"
        case "Pa" if _GAUGE.search(words) and not _ABSOLUTE.search(f"{unit} {words}"):
            return "gauge pressure"
        case "Pa" if _AMBIENT.search(text.meaning) or _NAMED_AS_AMBIENT.match(name):
            return "absolute pressure" if is_step else "ambient pressure"
        case "Pa" if _ABSOLUTE.search(f"{unit} {words}"):
            return "absolute pressure"
        case "1/s" if is_step and unit.endswith("Hz"):
            return TURNING
        case "rad/s" if _ANGULAR.search(name) or _ANGULAR.search(text.meaning):
            return ANGULAR
        case "rad/s" if counts_turns(unit) and not is_step:
            return TURNING
    return ""


def make_variable(name: str, text: Described, unit: str, role: str) -> Variable:
    """A variable that may have any sign. It is shown in `unit`, or in that unit's form for a difference or a count."""
    measured = scale(unit)
    needed = "K" if "temperature" in role else "Pa" if "pressure" in role else None
    if needed and si_unit(unit) != needed:
        raise UnitError(f"'{unit}' is no unit for its role, {role}. It reads as {describe_dimension(unit)}.")
    if role == DIFFERENCE and measured.offset:
        unit = "delta_degC" if measured.factor == 1 else "delta_degF"
    if role == TURNING and counts_turns(unit):
        unit = "1/s" if measured.factor > 1 else "1/min"  # a textbook's N counts turns, and 2π is in its formulas
    variable_role = None if role in ("", DIFFERENCE, ANGULAR) else cast(Role, role)
    is_in_kelvins = role == "absolute temperature" and not measured.offset
    return Variable(
        name,
        name,
        text.symbol.strip("$ ") or latex_of("d_p" if name == "dp" and si_unit(unit) == "m" else name),
        meaning_of(text) or _plain_meaning(name, unit, role),
        unit,
        domain="finite",
        tolerance=_TOLERANCE_OF_KELVINS if is_in_kelvins else Variable.tolerance,
        role=variable_role,
    )


def meaning_of(text: Described) -> str:
    """The author's meaning, fit to follow "the" in a sentence."""
    return re.sub(r"(?i)^the ", "", " ".join(text.meaning.split())).rstrip(".")


def _plain_meaning(name: str, unit: str, role: str) -> str:
    if _is_word(re.split(r"[_\d]", name)[0]) and not name.endswith("dot"):
        return name.replace("_", " ")
    if role and role != "absolute temperature":
        return role
    if si_unit(unit) == "J" and re.search(r"N|lbf|kip", unit):
        return "moment or work"
    kind = describe_dimension(unit).partition(" ")[2]
    return "quantity" if kind.startswith("quantity") else kind.removeprefix("pure ")
