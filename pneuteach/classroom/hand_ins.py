"""A student who sends a notebook and its hand-in file has handed in once."""

from dataclasses import replace

from pneuteach.classroom.owners import Pile, ids_in
from pneuteach.classroom.submission import Submission
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.records import latest


def join_hand_in(pile: Pile) -> None:
    """Make the last notebook and the last hand-in file one submission, with the later answer to each blank."""
    sound = [each for each in pile.submissions if not each.fault or each.is_cleared]
    notebook = max((each for each in sound if each.code), key=lambda each: each.time, default=None)
    if notebook is None:
        return
    stated = set(map(normal_id, ids_in(notebook)))
    hand_ins = [
        each
        for each in sound
        if each.is_hand_in and all(pile.answers_to(name) or normal_id(name) in stated for name in ids_in(each))
    ]
    if hand_in := max(hand_ins, key=lambda each: each.time, default=None):
        others = [each for each in pile.submissions if each is not notebook and each is not hand_in]
        pile.submissions = [*others, _joined(notebook, hand_in)]


def _joined(notebook: Submission, hand_in: Submission) -> Submission:
    """After `--run`, the run has judged what the notebook saved. So only what is newer than that is added."""
    saved = latest(notebook.saved)
    newer = {
        (each.problem, each.blank)
        for each in hand_in.records
        if each.answer is not None and (each.blank not in saved or each.time > saved[each.blank].time)
    }
    records = [
        *(replace(each, answer=None) if (each.problem, each.blank) in newer else each for each in notebook.records),
        *(each if (each.problem, each.blank) in newer else replace(each, answer=None) for each in hand_in.records),
    ]
    return replace(
        notebook,
        student=notebook.student or hand_in.student,
        records=records,
        saved=[*notebook.saved, *hand_in.saved],
        flags=[*notebook.flags, *hand_in.flags],
        # The hand-in file has all that was answered up to its own time.
        gaps=[] if hand_in.time >= max((each.time for each in notebook.saved), default=0) else notebook.gaps,
        fault="",
    )
