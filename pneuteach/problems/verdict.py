"""The closing question of a design: does the line work?"""

from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.physics import losses
from pneuteach.physics import notation as n
from pneuteach.tutor.blanks import Option
from pneuteach.variable import Variable

rating = n.dP.like("dP_rating", "blower_rating", r"\Delta P_\mathrm{rating}", "most pressure that the blower can add")
verdict = Variable("verdict", "verdict", r"\text{verdict}", "design verdict", unit=None)

VERDICT_OPTIONS = {
    "yes": Option(
        "The line passes every test.",
        "One failed test is enough to stop a line. Make each comparison again, with both sides in one unit.",
        ("y", "true", "pass", "passes", "ok", "works"),
    ),
    "no": Option(
        "It fails at least one.",
        "Which test would it fail? Make each comparison again, with both sides in one unit.",
        ("n", "false", "fail", "fails"),
    ),
}


def add_verdict(calculation: Calculation, velocities: list[tuple[str, str]], margin: float = 1.0) -> str:
    """Add the step `verdict`, "yes" or "no". `velocities` pairs the name of each gas velocity with its limit's."""
    pairs = [(limit, gas, margin) for gas, limit in velocities]
    if rating.name in calculation.entries:
        pairs.insert(0, (losses.dP_blower.name, rating.name, 1.0))
    entries = calculation.entries
    names = dict.fromkeys(name for low, high, _ in pairs for name in (low, high))
    tests = []
    for low, high, times in pairs:
        factor = "" if times == 1 else f"{times:g}"
        tests.append(rf"{factor}\,{entries[low].latex} \le {entries[high].latex}")

    def decide(**values: float) -> str:
        passes = all(values[low] * times <= values[high] * (1 + 1e-9) for low, high, times in pairs)
        return "yes" if passes else "no"

    check = Procedure(
        "Design check", verdict, r"\text{yes if }" + r"\ \text{ and }\ ".join(tests),
        [entries[name].variable.like(name, name, entries[name].latex, entries[name].meaning) for name in names],
        function=decide,
        idea="A line works only if it passes every test: the blower must supply the pressure, and the gas must stay "
        "fast enough where it is slowest.",
        by_hand=f"Answer yes if {' and '.join(f'${test}$' for test in tests)}, and otherwise no.",
    )  # fmt: skip
    return calculation.step("verdict", check)
