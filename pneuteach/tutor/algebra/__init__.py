"""Check algebra by its meaning. Typed text is parsed, never run, and formulas are compared at sampled points."""

from pneuteach.tutor.algebra.answer import expression_text
from pneuteach.tutor.algebra.marking import Verdict, compare, constants_in

__all__ = ["Verdict", "compare", "constants_in", "expression_text"]
