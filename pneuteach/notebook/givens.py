"""The data of a problem, as a student's cells reach it."""

from __future__ import annotations

import copy
from collections.abc import Iterator

from pneuteach.errors import InputError, unknown_name
from pneuteach.shown import given_text
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity


class Givens:
    """The data of a problem. It shows as a table, and `given.D` or `given["D"]` is a quantity.

    >>> from pneuteach import Worksheet
    >>> given = Worksheet("hdpe").given
    >>> given.D, given["D"].to("mm")
    (6 in, 152.4 mm)
    """

    def __init__(self, problem: Problem, names: tuple[str, ...] = ()) -> None:
        self._problem, self._names = problem, names or tuple(problem.givens)
        self._table = problem.givens_table(self._names)

    def only(self, names: str) -> Givens:
        """A shorter table, of the givens whose `names` are listed with spaces between.

        >>> from pneuteach import Worksheet
        >>> Worksheet("hdpe").given.only("D")
        D = 6 in
        """
        return Givens(self._problem, tuple(names.split()))

    def __getitem__(self, name: str) -> Quantity:
        if name in self._problem.released_givens and name not in self._problem.blanks:
            return copy.copy(self._problem.released_givens[name])
        if name not in self._problem.givens:
            if name in self._problem.blanks:
                raise InputError(f"{name} is not given: it is yours to work out.")
            raise InputError(unknown_name(name, self._problem.givens, "given"))
        return copy.copy(self._problem.givens[name].quantity)

    def __getattr__(self, name: str) -> Quantity:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except InputError as error:
            raise AttributeError(str(error)) from None

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise InputError(f"The givens are fixed. To try another value, keep it in a name of your own: {name} = ...")
        super().__setattr__(name, value)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __dir__(self) -> list[str]:
        return [*self._names, "only"]

    def __repr__(self) -> str:
        return "\n".join(f"{name} = {given_text(self[name])}" for name in self._names)

    def _repr_markdown_(self) -> str:
        return self._table
