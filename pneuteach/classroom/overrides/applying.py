"""Apply a student's overrides: the blanks first and then the total, and for each a number first and then changes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pneuteach.classroom.graded import Change, Graded, rounded, score_of, written_parts
from pneuteach.classroom.overrides.table import Override, in_words
from pneuteach.tutor.problem import Problem


def overridden(result: Graded, overrides: Sequence[Override], problem: Problem, carried: float) -> Graded:
    """`result` after `overrides`. `problem` stands in for that of a student with no work that could be marked."""
    if not overrides:
        return result
    if result.score is None and all(each.sign == "-" or each.is_percent for each in overrides):
        # A penalty must not turn work that is yet to come into a 0 in the gradebook.
        flag = f"override not used: row {overrides[0].row} changes a score, but there is none yet."
        return replace(result, flags=(*result.flags, flag))

    problem = result.problem or problem
    earned = {name: score_of(problem, {name: mark}, carried) for name, mark in result.marks.items()}
    total, changes, flags = result.score or 0, [], list(result.flags)
    if result.score is None:
        flags.append("overrides alone: no answers were marked, so the score is only what the table gives.")
    for override in sorted(overrides, key=lambda each: (not each.blank, bool(each.sign))):
        before = earned.get(override.blank, 0) if override.blank else total
        wanted = rounded(override.applied_to(before))
        after = min(max(0, wanted), override.worth)
        if after != wanted:
            what = in_words(override.blank)
            flags.append(f"override limited: row {override.row} would make {what} {wanted:g}, so it is {after:g}.")
        earned[override.blank] = after
        total = rounded(total + after - before)
        changes.append(Change(override.blank, override.mark, override.reason, before, after, override.worth))

    unread = result.unread if result.score is not None else tuple(written_parts(problem))
    if any(not each.blank and not each.sign for each in overrides):
        unread = ()
    unread = tuple(name for name in unread if name not in {each.blank for each in overrides})
    return replace(result, problem=problem, score=total, flags=tuple(flags), changes=tuple(changes), unread=unread)


def doubts(result: Graded) -> Iterator[str]:
    """Where a number that sets a mark may not do what the instructor meant."""
    for change in (each for each in result.changes if each.is_set):
        start = f"{result.student}: {in_words(change.blank)} is set to {change.after:g}"
        could_be_added = change.after < change.before or change.before + change.after <= change.worth
        if change.before and change.after and could_be_added:
            yield f"{start}, from {change.before:g}. If a spreadsheet dropped a plus, type '+{change.mark} instead."
        elif not change.blank and any(each.blank for each in result.changes):
            yield f"{start}, so the rows for single blanks make no difference."
