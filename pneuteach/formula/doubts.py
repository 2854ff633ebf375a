"""Go through the ways to read a text that leaves doubt, such as a/b c."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from pneuteach.errors import InputError

Result = TypeVar("Result")
Place = tuple[str, int | str]  # the kind of doubt, and where it is
EVERYWHERE = ""


class Doubts:
    """The choices for one pass over a text. Choice 0 is the strict reading, and holds wherever `plan` is silent."""

    def __init__(self, plan: Mapping[Place, int] | None = None) -> None:
        self.plan = plan or {}
        self.offers: list[tuple[Place, int]] = []

    def choice(self, place: Place) -> int:
        """The choice to make here."""
        return self.plan.get(place) or self.plan.get((place[0], EVERYWHERE), 0)

    def offer(self, place: Place, choices: Iterable[int]) -> None:
        """Note what another pass could choose here."""
        self.offers += [(place, choice) for choice in choices]

    def pick(self, place: Place, options: Sequence[Result]) -> Result:
        """One of `options`, of which the first is the strict one."""
        self.offer(place, range(1, len(options)))
        return options[min(self.choice(place), len(options) - 1)]


class Passes(NamedTuple, Generic[Result]):
    """What each pass gave, with the number of places at which it left the strict reading."""

    results: list[tuple[Result, int]]
    is_complete: bool


def every_reading(read: Callable[[Doubts], Result], most: int) -> Passes[Result]:
    """Up to `most` passes of `read`, the strictest first. If none makes sense, the first one's error is raised."""
    plans: deque[dict[Place, int]] = deque([{}])
    seen: set[frozenset[tuple[Place, int]]] = set()
    results, errors = [], []
    for _ in range(most):
        if not plans:
            break
        doubts = Doubts(plans.popleft())
        try:
            results.append((read(doubts), len(doubts.plan)))
        except InputError as error:
            errors.append(error)
        for plan in _next_plans(doubts):
            if frozenset(plan.items()) not in seen:
                seen.add(frozenset(plan.items()))
                plans.append(plan)
    if not results:
        raise errors[0]
    return Passes(results, is_complete=not plans)


def _next_plans(doubts: Doubts) -> list[dict[Place, int]]:
    if any(where == EVERYWHERE for _, where in doubts.plan):
        return []
    plans = [{**doubts.plan, place: choice} for place, choice in doubts.offers]
    if doubts.plan:
        return plans
    # A writer has habits, so the same choice everywhere comes before the many mixtures.
    kinds = [kind for (kind, _), choice in doubts.offers if choice == 1]
    habits: list[dict[Place, int]] = [{(kind, EVERYWHERE): 1} for kind in kinds if kinds.count(kind) > 1]
    return habits + plans
