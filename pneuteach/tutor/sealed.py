"""A problem as an exam paper shows it. It has no steps and no key, so an answer can be read but not judged."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from pneuteach.calculation import Given
from pneuteach.errors import InputError
from pneuteach.shown import Shown
from pneuteach.tutor.answers import UNREADABLE, read_choice, read_number, without_long_numbers
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Written
from pneuteach.tutor.marks import RECORDED, Mark, open_mark, written_mark
from pneuteach.tutor.problem import Problem


@dataclass(frozen=True, eq=False, kw_only=True)
class SealedProblem(Problem):
    """Its calculation has the givens, and an entry with a unit but no value for each number that is asked.

    `letters` has the letter of each blank on the paper, and `printed` each given as the paper prints it.
    """

    letters: Mapping[str, str]
    printed: Mapping[str, Shown]

    is_exam = True

    def shown_given(self, given: Given) -> Shown:
        """As the paper prints it."""
        return self.printed[given.name]

    def letter(self, name: str) -> str:
        """The blank's letter on the paper, in brackets."""
        return f"({self.letters[name]})"


def unjudged_marks(problem: Problem, answers: Mapping[str, str]) -> dict[str, Mark]:
    """A Mark for every blank, which says only whether its answer can be read."""
    return {name: _mark(problem, name, answers.get(name)) for name in problem.blanks}


@lru_cache(maxsize=256)  # every check reads the whole sheet again
def _mark(problem: Problem, name: str, text: str | None) -> Mark:
    blank = problem.blanks[name]
    if text is None:
        return open_mark(name)
    if text.startswith(UNREADABLE):
        return Mark(name, "unreadable", text.removeprefix(UNREADABLE))
    if isinstance(blank, Written):
        return written_mark(blank, text)
    try:
        _read(problem, blank, text)
    except InputError as fault:
        return Mark(name, "unreadable", str(fault), answer=text, shown=without_long_numbers(text))
    return Mark(name, "recorded", RECORDED, answer=text, shown=without_long_numbers(text))


def _read(problem: Problem, blank: Blank, text: str) -> None:
    """Raises InputError, with the reason, if the marker will not be able to read `text`."""
    if isinstance(blank, Choice):
        read_choice(text, blank)
    elif isinstance(blank, Algebra):
        from pneuteach.tutor.algebra.marking import check_readable

        variables = [*problem.symbols, blank.unknown]
        aliases = {variable.latex: variable.name for variable in variables} | dict(blank.aliases)
        check_readable(text, blank.unknown.name, {variable.name for variable in variables}, aliases)
    else:
        variable = problem.calculation.entries[blank.name].variable
        read_number(text, variable, problem.ambient, variable.display_unit(problem.calculation.system))
