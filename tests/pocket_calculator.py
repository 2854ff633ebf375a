"""Redo a printed working with plain floats and a table of units. Nothing here comes from the library."""

import math
import re
from typing import NamedTuple

POUND, FOOT, GRAVITY = 0.45359237, 0.3048, 9.80665
PSI = POUND * GRAVITY / 0.0254**2
# By the powers of mass, length, time, temperature and amount, each unit's size in SI.
UNITS = {
    (0, 0, 0, 0, 0): {"1": 1, "rad": 1, "°": math.pi / 180, "%": 0.01},
    (1, 0, 0, 0, 0): {"kg": 1, "g": 1e-3, "t": 1000, "lb": POUND},
    (0, 1, 0, 0, 0): {"m": 1, "km": 1000, "cm": 0.01, "mm": 1e-3, "µm": 1e-6, "ft": FOOT, "in": 0.0254},
    (0, 0, 1, 0, 0): {"s": 1, "min": 60, "h": 3600},
    (0, 0, 0, 1, 0): {"K": 1, "°C": 1, "°R": 5 / 9, "°F": 5 / 9},
    (0, 0, 0, 0, 1): {"mol": 1, "kmol": 1000, "lbmol": 1000 * POUND},
    (0, 3, -1, 0, 0): {"SCFM": FOOT**3 / 60},
    (1, 1, -2, 0, 0): {"N": 1, "lbf": POUND * GRAVITY},
    (1, -1, -2, 0, 0): {"Pa": 1, "mbar": 100, "kPa": 1000, "bar": 1e5, "psi": PSI, "psia": PSI, "inH₂O": 249.0889},
    (1, -1, -1, 0, 0): {"cP": 1e-3},
    (1, 2, -2, 0, 0): {"J": 1, "kJ": 1000, "kWh": 3.6e6},
    (1, 2, -3, 0, 0): {"W": 1, "kW": 1000, "hp": 550 * FOOT * POUND * GRAVITY},
}
ZEROS = {"°C": 273.15, "°F": 459.67}
FUNCTIONS = {"sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "sin": math.sin, "cos": math.cos, "pi": math.pi}
FUNCTIONS |= {"max": max, "min": min, "Abs": abs}

_NAMED = {name: (size, powers) for powers, sizes in UNITS.items() for name, size in sizes.items()}
_NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
_UNIT = r"(?:1/|[A-Za-zµ°%])(?:[^\s(),]|\([^\s()]+\))*(?: gauge)?"
_VALUE = re.compile(rf"(-?{_NUMBER})(?: ({_UNIT}))?")


class Value(NamedTuple):
    digits: str
    unit: str

    @property
    def number(self):
        return float(self.digits)

    @property
    def si(self):
        return (self.number + ZEROS.get(self.unit, 0)) * measure(self.unit)[0]

    @property
    def last_figure(self):
        """One in the last place. Zeros at the end are not printed, but every number has at least four figures."""
        figures = max(4, len(re.sub(r"e.*|\D", "", self.digits).strip("0")))
        return 10.0 ** (math.floor(math.log10(abs(self.number) or 1e-9)) - figures + 1)

    def agrees_with(self, number):
        return abs(number - self.number) <= 0.6 * self.last_figure


def value(text):
    return Value(*_VALUE.fullmatch(text.strip()).groups(""))


def measure(unit):
    """The size and the dimension of a unit such as lb/(ft²·s)."""
    size, dimension = 1.0, [0] * 5
    for sign, side in zip((1, -1), unit.split("/"), strict=False):
        for name, raised in re.findall(r"([^·()²³⁴]+)([²³⁴]?)", side):
            power = sign * {"": 1, "²": 2, "³": 3, "⁴": 4}[raised]
            size *= _NAMED[name][0] ** power
            dimension = [total + power * each for total, each in zip(dimension, _NAMED[name][1], strict=True)]
    return size, dimension


def evaluate(arithmetic, in_si=False):
    """What a calculator gives for the bare numbers, or else for each one turned into SI."""
    with_unit = rf"({_NUMBER}) ({_UNIT})"
    bare = re.sub(with_unit, lambda found: repr(Value(*found.groups()).si) if in_si else found[1], arithmetic)
    return eval(bare.replace("^", "**"), {"__builtins__": {}, **FUNCTIONS})


def check_conversion(before, after, keys):
    pressed = before.number
    for sign, number in re.findall(rf"([-+×÷]) (?:g_c = )?({_NUMBER})", keys):
        pressed = evaluate(f"({pressed}) {sign.replace('×', '*').replace('÷', '/')} {number}")
    assert after.agrees_with(pressed), f"the keys give {pressed}"
    if before.unit.endswith("gauge") or before.unit.startswith("Nm³"):
        return  # these depend on an ambient pressure or a standard state, and so have tests of their own
    size, dimension = measure(after.unit)
    assert measure(before.unit)[1] == dimension
    from_table = before.si / size - ZEROS.get(after.unit, 0)
    # The factor is printed to five figures or more, which can move the last one a little further.
    assert abs(from_table - after.number) <= 0.6 * after.last_figure + 5e-5 * abs(after.number), from_table
    assert before.unit != after.unit


def follow(lines, is_fit=False, by_hand=None):
    """Check each line, and that each takes up what the others leave. Returns the final value, or None for a word.

    A procedure has no arithmetic, but `by_hand` may work it from the listed numbers.
    """
    converted, arithmetic, result = {}, None, None
    for line in lines:
        if found := re.fullmatch(r"(.+?) = ([^=]+) = ([^=]+?) {3}\((.+)\)", line):
            name, before, after = found[1], value(found[2]), value(found[3])
            check_conversion(before, after, found[4])
            if arithmetic is None:
                converted[name] = [each for each in converted.get(name, []) if each != before] + [after]
            else:
                assert before == result
                result = after
            continue
        assert arithmetic is None
        arithmetic, _, answer = line.partition(" = ")[2].rpartition(" = ")
        printed = {Value(*found) for found in _VALUE.findall(arithmetic)}
        is_bare = is_fit or not any(each.unit for each in printed)  # a very long line leaves its units out
        for after in (each for values in converted.values() for each in values):
            assert after in printed or (is_bare and Value(after.digits, "") in printed), f"{after} is not used"
        if not _VALUE.fullmatch(answer):
            return None
        result = value(answer)
        if " with " not in arithmetic:
            assert result.agrees_with(evaluate(arithmetic)), f"the numbers give {evaluate(arithmetic)}"
            assert is_bare or math.isclose(evaluate(arithmetic, in_si=True), result.si, rel_tol=1e-3, abs_tol=1e-9)
        elif by_hand:
            found = by_hand(*map(float, re.findall(rf"= ({_NUMBER})", arithmetic)))
            assert abs(found - result.number) <= 2 * result.last_figure, f"by hand it is {found}"
    return result


def lines_of(markdown):
    """The lines of a typeset working, as its plain text has them. The formula in symbols is left out."""
    rows = re.search(r"\\begin\{aligned\}(.*?)\\end\{aligned\}", markdown, re.DOTALL)[1]
    rows = re.sub(r"(?s)\\begin\{(array|cases)\}.*?\\end\{\1\}", lambda found: found[0].replace("\\\\", ","), rows)
    lines = []
    for row in re.split(r"\\\\(?:\[\d+pt\])?", rows):
        left, _, right = (side.strip() for side in row.partition("&"))
        if r"\qquad" in right:
            lines.append(f"{left} {plain(right)}")
        elif left:
            lines.append(left)
        else:
            lines[-1] += f" {plain(right)}"
    return lines


def plain(latex):
    """Numbers in LaTeX as they would be typed."""
    text = re.sub(r"(\d) \\times 10\^\{(-?\d+)\}(?=\\ | |\}|\\right|$|,|\))", r"\1e\2", latex)
    text = re.sub(r"\\ \\mathrm\{((?:[^{}]|\{[^{}]*\})*)\}", lambda found: " " + _plain_unit(found[1]), text)
    text = re.sub(r"\\ldots\\ \\text\{with\}\\ \\begin\{array\}\{l\}(.*)\\end\{array\}", r"it with \1", text)
    text = re.sub(r"\\\\\[4pt\] &|\\quad (?:\{\})?|\\text\{[a-z ]+\}(?=\))", " ", text)
    for command, typed in [
        (r" \qquad ", "   "), (r"{\times}\,", "× "), (r"{\div}\,", "÷ "), (r"{+}\,", "+ "), (r"{-}\,", "- "),
        (r"\times", "*"), (r"\left(", "("), (r"\right)", ")"), (r"\left|", "Abs("), (r"\right|", ")"), ("\\ ", " "),
    ]:  # fmt: skip
        text = text.replace(command, typed)
    text = re.sub(rf"\\(ln|exp|sin|cos) ({_NUMBER})", r"\1(\2)", text)
    while "{" in text:  # innermost first; a fraction's bar brackets both of its parts
        text, fractions = re.subn(r"\\dfrac\{([^{}]*)\}\{([^{}]*)\}", r"((\1) / (\2))", text)
        if not fractions:
            text = re.sub(r"(?<!\\dfrac)(?<!\})\{([^{}]*)\}", r"(\1)", text)
    return text.replace("\\", "")


def _plain_unit(latex):
    for command, typed in [
        (r"{}^{\circ}", "°"), (r"{\cdot}", "·"), (r"\mu ", "µ"), ("^{2}", "²"), ("^{3}", "³"), ("^{4}", "⁴"),
        ("_{2}", "₂"), (r"\%", "%"), (r"\,", " "),
    ]:  # fmt: skip
        latex = latex.replace(command, typed)
    return latex
