"""A student who sends a notebook and its hand-in file has handed in once."""

from dataclasses import replace

from pneuteach.classroom.owners import StudentWork, stated_ids
from pneuteach.classroom.submission import Submission, without_answers
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.records import latest


def join_hand_in(work: StudentWork) -> None:
    """Make the last notebook and the last hand-in file one submission, with the later answer to each blank."""
    sound = [each for each in work.submissions if not each.fault or each.is_cleared]
    notebook = max((each for each in sound if each.code), key=lambda each: each.time, default=None)
    if notebook is None:
        return
    stated = set(map(normal_id, stated_ids(notebook)))

    def is_own(student: str) -> bool:
        return work.has_id(student) or normal_id(student) in stated

    hand_ins = [each for each in sound if each.is_hand_in and all(map(is_own, stated_ids(each)))]
    if hand_ins:
        hand_in = max(hand_ins, key=lambda each: each.time)
        others = [each for each in work.submissions if each is not notebook and each is not hand_in]
        work.submissions = [*others, _joined(notebook, hand_in)]


def _joined(notebook: Submission, hand_in: Submission) -> Submission:
    """After `--run`, the run has judged what the notebook saved. So only what is newer than that is added."""
    saved = latest(notebook.saved)
    newer = {
        (each.problem, each.blank)
        for each in hand_in.records
        if each.answer is not None and (each.blank not in saved or each.time > saved[each.blank].time)
    }
    older = {(each.problem, each.blank) for each in hand_in.records} - newer
    records = [*without_answers(notebook.records, newer), *without_answers(hand_in.records, older)]
    # The hand-in file has all that was answered up to its own time.
    is_up_to_date = hand_in.time >= max((each.time for each in notebook.saved), default=0)
    return replace(
        notebook,
        student=notebook.student or hand_in.student,
        records=records,
        saved=[*notebook.saved, *hand_in.saved],
        flags=[*notebook.flags, *hand_in.flags],
        gaps=[] if is_up_to_date else notebook.gaps,
        fault="",
    )
