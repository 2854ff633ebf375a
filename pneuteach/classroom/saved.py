"""A saved notebook or a hand-in file as a submission, with any doubt about whether it holds all that was answered."""

import re
from collections.abc import Collection, Iterator

from pneuteach.classroom.submission import Submission, listed
from pneuteach.errors import InputError
from pneuteach.tutor.marks import SYMBOLS
from pneuteach.tutor.notebook_file import BOX_PROMPTS, NotebookFile, Output, as_dict
from pneuteach.tutor.records import Record, answered, digest, latest

_STUDENT = re.compile(r"""^[^#\n]{0,200}?\bstudent *= *(["'])([^"'\\\n]{1,100})\1""", re.MULTILINE)
_CHECK = re.compile(r"""^[^#\n]{0,200}?\.check\(\s{0,20}["'](\w+)["']""", re.MULTILINE)
_VERDICTS = tuple(f"{symbol} " for status, symbol in SYMBOLS.items() if status != "blank")
_MEND = "Ask for the file from sheet.hand_in(), or for the notebook run and saved"


def looks_like_notebook(data: bytes) -> bool:
    """Whether `data` starts as a notebook does. Its name cannot tell, since a browser may add .txt or .json."""
    return bool(re.match(rb'\W{0,20}\{\s*"(cells|metadata|nbformat)"', data[:400].replace(b"\0", b"")))


def read_notebook(parts: tuple[str, ...], data: bytes, blanks: Collection[str]) -> Submission:
    """The submission in the notebook or hand-in file `data`, whose path is `parts`. `blanks` earn marks."""
    try:
        file = NotebookFile(data)
    except InputError as error:
        if "Upgrade" in str(error):  # the file is sound, and the mend is the instructor's
            raise
        raise InputError(f"{error} Ask for it again.") from None
    records = file.records
    if file.faults and not records:
        raise InputError(" ".join(sorted(file.faults)))
    submission = Submission(parts, records=records, saved=records, is_hand_in=file.is_hand_in)
    submission.flags += [f"damaged record: {fault} It does not count." for fault in sorted(file.faults)]
    if not any(each.student for each in records):
        submission.student = _stated_id(file)
    if file.is_hand_in:
        return submission

    submission.code, submission.typed = file.code, _typed_into_forms(file, records)
    not_run = (source for source, cell in zip(file.code, file.cells, strict=True) if not cell.get("outputs"))
    unanswered = set(blanks) - set(answered(records))
    lost = [name for source in not_run for name in _CHECK.findall(source) if name in unanswered]
    if not file.outputs:
        submission.is_cleared = True
        submission.fault = f"cleared outputs: {submission.source} holds no recorded answers. {_MEND}, or use --run."
    elif lost:
        names = listed(list(dict.fromkeys(lost)))
        submission.gaps.append(f"cleared outputs: the checks of {names} were cleared or never run.")
    if sign := next(_signs_of_a_stale_form(file, submission), None):
        submission.gaps.append(f"stale form: {sign}, so answers typed into it may be missing. {_MEND}.")
    return submission


def _stated_id(file: NotebookFile) -> str | None:
    student = file.heading.get("student")
    if isinstance(student, str):
        return student
    return next((found[2] for found in map(_STUDENT.search, file.code) if found), None)


def _forms(file: NotebookFile) -> list[Output]:
    return [output for output in file.outputs if ".form(" in file.code[output.cell]]


def _typed_into_forms(file: NotebookFile, records: list[Record]) -> dict[int, dict[Record, bool]]:
    """A form's output repeats every answer on the sheet. Those that no check's output shows were typed into it.

    A hint, or the check of an empty blank, also carries the blank's record, but did not make it.
    """
    checked = latest(each for output in file.outputs if output.text.startswith(_VERDICTS) for each in output.records)

    def is_typed(record: Record) -> bool:
        return record.answer is not None and _is_ahead(record, checked.get(record.blank))

    stated = [record for record in latest(records).values() if record.is_typed]
    cells = (index for index, source in enumerate(file.code) if ".form(" in source)
    typed = {cell: {record: bool(record.in_cells) for record in stated} for cell in cells}
    for form in _forms(file):
        in_cell = typed[form.cell]
        for record in filter(is_typed, form.records):
            in_cell[record] = in_cell.get(record) or record.blank in checked
    return typed


def _is_ahead(record: Record, other: Record | None) -> bool:
    """Whether `record` has a later and different answer than `other`, or there is no other."""
    return other is None or (record.time > other.time and record.answer != other.answer)


def _signs_of_a_stale_form(file: NotebookFile, submission: Submission) -> Iterator[str]:
    """A page that was reloaded may no longer rewrite the form's output. Two things can give that away."""
    forms = _forms(file)
    if not forms:
        return
    if boxes := list(_saved_boxes(file)):
        known = {digest(each.answer) for each in submission.records if each.answer is not None}
        known.update(word for each in submission.records for word in each.tried.split())
        if any(digest(text) not in known for text in boxes):
            yield "a box of the form holds an answer that is not recorded"
    if any(submission.typed.values()):
        form = max(forms, key=lambda output: output.count)
        held = {(each.owner, each.blank): each for each in form.records}
        owners = {owner for owner, _ in held}
        later = (output for output in file.outputs if output.run == form.run and output.count > form.count)
        for record in (each for output in later for each in (*output.records, *output.rest)):
            own = held.get((record.owner, record.blank))
            is_same_sheet = record.owner in owners or not owners
            if is_same_sheet and record.answer is not None and _is_ahead(record, own):
                yield "the form's record stops before the student did"


def _saved_boxes(file: NotebookFile) -> Iterator[str]:
    """What the form's boxes held, if the front end was set to save its widgets."""
    saved = as_dict(as_dict(file.metadata.get("widgets")).get("application/vnd.jupyter.widget-state+json"))
    for model in as_dict(saved.get("state")).values():
        state = as_dict(as_dict(model).get("state"))
        text = state.get("value")
        if str(state.get("placeholder")).startswith(BOX_PROMPTS) and isinstance(text, str) and text.strip(" .…"):
            yield text
