"""Write down what users see, so that a change which should be invisible can be shown to be.

    PYTHONPATH=OLD_CHECKOUT python tests/snapshot.py before [NAME ...]
    python tests/snapshot.py after [NAME ...]
    diff -r before after

NAME is a problem's name, or "lines" for the example lines by every method, or "pictures", or "equations".
"""

import hashlib
import json
import os
import sys
import warnings
from pathlib import Path

os.environ["PNEUTEACH_REMEMBER"] = "0"

import pneuteach
from pneuteach import InputError, Line, Worksheet, physics, problems, solve
from pneuteach.calculation import Step
from pneuteach.classroom.pages.key import key_page
from pneuteach.tutor.blanks import Algebra, Choice, Design
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.guesses import known_guesses
from pneuteach.tutor.help import hints, worked_solution
from pneuteach.tutor.marking import Marking

STUDENTS = [(None, None), ("s1024", "autumn"), ("417", "spring"), ("ana", "week 7")]
EXAMPLES = ["hdpe", "sand", "pellets-vacuum", "fly-ash-lift"]
METHODS = ["segments", "momentum-balance", "zenz-othmer", "air-lift"]
FACTORS = [1.0, 1.004, 1.012, 1.04, 1.3, 0.8, 0.5, -1.0]
PUBLIC_NAMES = Path(__file__).parent / "core" / "public-names.txt"


def digest(content):
    return hashlib.sha256(content if isinstance(content, bytes) else content.encode()).hexdigest()[:16]


def rounded(data):
    """JSON without the last digits, which depend on the order of a sum."""
    shortened = json.loads(json.dumps(data, default=str), parse_float=lambda text: float(f"{float(text):.8g}"))
    return json.dumps(shortened, indent=1, ensure_ascii=False)


def typed(problem, name, si_value):
    variable, system = problem.entry(name).variable, problem.calculation.system
    return f"{variable.to_quantity(si_value, system).magnitude:.6g} {variable.display_unit(system)}".strip()


def right_answers(problem):
    values = problem.calculation.values
    return {
        name: problem.answer(name) if isinstance(blank, Choice | Algebra) else typed(problem, name, values[name])
        for name, blank in problem.blanks.items()
    }


def known_mistakes(problem, step):
    if step.variable.unit is None:
        return []
    found = known_guesses(problem, step, problem.calculation.values)
    return [guess for guess in found if is_number(guess.value)]


def answers_to_try(problem, name):
    blank, values = problem.blanks[name], problem.calculation.values
    if isinstance(blank, Choice):
        return [word for key, option in blank.options.items() for word in (key, *option.synonyms)]
    if isinstance(blank, Algebra):
        slips = [formula for _, _, formula in blank.slips]
        return [blank.formula, f"2 * ({blank.formula})", f"({blank.formula})**2", *slips]
    tried = [values[name] * factor for factor in FACTORS]
    if not isinstance(blank, Design):
        tried += [guess.value for guess in known_mistakes(problem, problem.entry(name))]
    return sorted({*(typed(problem, name, value) for value in tried), "3", "3 psig", "20 degC"})


def verdict(mark):
    return f"{mark.status} | {mark.mistake} | {mark.shown} | {mark.message}"


def describe_problem(problem):
    yield from (problem.name, problem.title, problem.statement, problem.givens_table(), rounded(problem.key()))
    yield f"symbols {[(v.name, v.latex, v.meaning, v.unit) for v in problem.symbols]} stations {problem.stations}"
    yield f"key page {digest(key_page(problem))}"
    right, earlier = right_answers(problem), {}
    for name, blank in problem.blanks.items():
        yield f"\n=== {name} [{blank.group}] {problem.unit(name)} {getattr(blank, 'tolerance', '')}"
        yield from (problem.question(name), *hints(problem, name), worked_solution(problem, name))
        designs = {other: text for other, text in earlier.items() if isinstance(problem.blanks[other], Design)}
        for text in answers_to_try(problem, name):
            yield f"{text} -> {verdict(Marking(problem, designs | {name: text}).marks[name])}"
        earlier[name] = right[name]
    for name, step in problem.calculation.steps.items():
        yield from sorted({f"{name}: {g.name} {g.value:.6g} {g.wording()}" for g in known_mistakes(problem, step)})
    yield from describe_carried(problem, right)


def describe_carried(problem, right):
    """A sheet for every third step, worked on from a value that is a fifth too high there."""
    steps = problem.calculation.steps
    for spoilt in [name for name in problem.blanks if name in steps][::3]:
        values = dict(problem.calculation.values)
        for name, step in steps.items():
            values[name] = step.attempt(values)
            if name == spoilt and is_number(values[name]):
                values[name] *= 1.2
        worked = [name for name in right if isinstance(problem.entry(name), Step) and is_number(values[name])]
        marks = Marking(problem, right | {name: typed(problem, name, values[name]) for name in worked}).marks
        yield from (f"{spoilt} spoils {name}: {verdict(m)}" for name, m in marks.items() if m.status != "correct")


def describe_lesson(name):
    for student, seed in STUDENTS:
        yield f"\n##### {student} {seed}"
        yield from describe_problem(problems.load(name, student, seed))


def describe_lines():
    for example in EXAMPLES:
        for method in METHODS:
            yield f"\n##### {example} by {method}"
            try:
                line = Line.example(example).with_changes({"method": method})
                result = solve(line)
                yield from (rounded(result.as_dict()), repr(result), result._repr_markdown_(), *result.notes)
                yield from (repr(result.calculation.working(step)) for step in result.calculation.steps)
                yield from describe_problem(problems.load(line))
                yield rounded(problems.load(line, *STUDENTS[1]).key())
            except InputError as error:
                yield f"{type(error).__name__}: {error}"


def listed(kind):
    """The rows of public-names.txt for one kind, as a problem's name and the names that it has."""
    rows = (row.split(":", 1) for row in PUBLIC_NAMES.read_text(encoding="utf-8").splitlines() if ":" in row)
    return [(rest.split()[0], rest.split()[1:]) for found, rest in rows if found == kind]


def describe_pictures():
    def sheet_of(name):
        return Worksheet(Line.example("hdpe") if name == "line" else name)

    for name, figures in listed("figures"):
        sheet = sheet_of(name)
        yield sheet._repr_markdown_()
        for figure in figures:
            data, _ = sheet.figure(figure.replace("+", " "))._repr_mimebundle_()
            yield f"{name} {figure}: {data['text/plain']} {digest(repr(data))}"
    for name, explorers in listed("explorers"):
        for each in explorers:
            explorer = sheet_of(name).explore(each)
            yield f"{name} {each}: {list(explorer.controls)} {explorer!r} {digest(explorer.png)}"


def describe_equations():
    for name, equation in physics.all_equations().items():
        yield from (name, repr(equation), equation.latex)
        if type(equation).__name__ == "Equation":
            import sympy

            yield sympy.srepr(equation.expr)


def main(folder, *names):
    others = {"lines": describe_lines, "pictures": describe_pictures, "equations": describe_equations}
    Path(folder).mkdir(parents=True, exist_ok=True)
    print(f"Describing {Path(pneuteach.__file__).parent}")
    warnings.simplefilter("ignore")
    for name in names or [*problems.NAMES, *others]:
        lines = others[name]() if name in others else describe_lesson(name)
        Path(folder, f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
