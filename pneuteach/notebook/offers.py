"""Answers to a sheet's problem under another notebook, id or seed: finding them, offering them, taking them over."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.files import read_bytes
from pneuteach.notebook.answers import Answers
from pneuteach.notebook.feedback import as_typed
from pneuteach.notebook.journal import Journal
from pneuteach.notebook.whereabouts import read_saved
from pneuteach.tutor.notebook_file import HAND_IN_WORD, NotebookFile
from pneuteach.tutor.records import Owner, Record, by_owner, has_tried

_HERE, _NAMELESS = "", "this folder"
_MOST_OFFERED = 3
_LARGEST_FILE = 200_000_000


@dataclass(frozen=True)
class Offer:
    """The answered `records` of one other sheet, found in `place`. `differences` say how its id and seed differ."""

    place: str
    differences: list[str]
    owner: Owner
    records: list[Record]

    @property
    def name(self) -> str:
        """What `take_over` knows it by."""
        return ", ".join(filter(None, [self.place, *self.differences]))

    def __str__(self) -> str:
        place = self.place or "this notebook"
        return f"{place} with {' and '.join(self.differences)}" if self.differences else place


def find_offers(answers: Answers) -> list[Offer]:
    """Every other sheet of this problem that is in reach, the likeliest to be this student's first."""
    places: dict[str, list[Record]] = defaultdict(list)
    for place, records in _places(answers):
        places[place] += records
    offers = [offer for place, records in places.items() for offer in _offers_in(place, records, answers)]
    return sorted(offers, key=lambda offer: (offer.place != _HERE, offer.owner != answers.owner))


def _places(answers: Answers) -> Iterator[tuple[str, list[Record]]]:
    store = answers.store
    if not store.uses_journal and not store.notebook and not store.candidates:
        return
    for owner, sheet in store.sheets.items():
        if owner != answers.owner:
            yield _HERE, list(sheet.values())
    for journal in (each for folder in {store.folder, Path.cwd()} for each in Journal.all_in(folder)):
        heading, records = journal.read()
        name = heading.get("notebook")
        if not name:
            yield _NAMELESS, records
        elif journal.path != Journal.of(store.folder / name).path or (
            not store.uses_journal and _is_own(name, answers)
        ):
            yield f"an earlier {name}", records
        elif not _is_own(name, answers):
            yield name, records
    for path in [*store.candidates, *sorted(store.folder.glob(f"*{HAND_IN_WORD}*.json"))]:
        if file := read_saved(path):
            yield path.name, file.records


def _is_own(name: str, answers: Answers) -> bool:
    return answers.store.notebook is not None and name == answers.store.notebook.name


def _offers_in(place: str, records: list[Record], answers: Answers) -> Iterator[Offer]:
    for owner, sheet in by_owner(each for each in records if each.problem == answers.problem.name).items():
        found = [sheet[name] for name in answers.problem.blanks if name in sheet and sheet[name].answer is not None]
        if found:
            yield Offer(place, _differences(found[0], answers.owner), owner, found)


def _differences(record: Record, own: Owner) -> list[str]:
    """The id and the seed of `record`, as they were typed, where they are not those of `own`."""
    differences = []
    if record.owner.student != own.student:
        differences.append(f"id {record.student}" if record.owner.student else "no id")
    if record.owner.seed != own.seed:
        differences.append(f"seed {record.seed}" if record.owner.seed else "no seed")
    return differences


def offer_lines(offers: Sequence[Offer], answers: Answers) -> list[str]:
    """A line for each offer with answers that were never given here, and that no line before it has offered."""
    lines = []
    offered: set[tuple[str, str | None]] = set()
    for offer in offers:
        new = {(each.blank, each.answer) for each in _new_in(offer, answers)}
        if new - offered:
            offered |= new
            lines.append(_offer_line(offer, len(new), answers.owner))
    if len(lines) > _MOST_OFFERED:
        more = len(lines) - _MOST_OFFERED
        lines[_MOST_OFFERED:] = [
            f"Sheets with other answers that are not listed: {more}. `sheet.take_over` takes any notebook's file name."
        ]
    return lines


def _offer_line(offer: Offer, count: int, own: Owner) -> str:
    amount, them = ("1 answer", "it") if count == 1 else (f"{count} answers", "them")
    line = f"Not counted here: {amount} given in {offer}."
    has_seed = offer.owner.seed or own.seed  # without one, every id has the same numbers
    if has_seed and offer.owner != own:
        line += " The problem had other numbers there, so such answers may be wrong here."
    call = f"sheet.take_over({json.dumps(offer.name, ensure_ascii=False)})"
    return f"{line} To copy {them} to this sheet, run this line in a new cell: `{call}`"


def take_over(source: str | os.PathLike[str], answers: Answers) -> list[str]:
    """Take each answer of `source` that is new here, unless this sheet's own is correct. Returns a report."""
    offer, before = _chosen(source, answers), answers.marks
    new = _new_in(offer, answers)
    taken = [each for each in new if before[each.blank].status != "correct"]
    warning = answers.take(taken)
    lines = [f"Answers copied from {offer}: {len(taken)}."]
    for each in new:
        name, answer = each.blank, before[each.blank].answer
        if answer is None:
            continue
        own, other = as_typed(answer), as_typed(each.answer or "")
        if each in taken:
            lines.append(f"{name} was {own}. It is now {other}, which is {answers.marks[name].status}.")
        else:
            lines.append(f"{name} stays {own}, which is correct. There it is {other}.")
    return [*lines, warning or "Now delete this cell. The answers stay."]


def _new_in(offer: Offer, answers: Answers) -> list[Record]:
    own = answers.records
    return [each for each in offer.records if not has_tried(own, [each])]


def _chosen(source: str | os.PathLike[str], answers: Answers) -> Offer:
    if not isinstance(source, str | os.PathLike):
        raise InputError('Say in quotes where the answers are, as in sheet.take_over("lesson-Copy1.ipynb").')
    offers, name = find_offers(answers), os.fspath(source).strip()
    path = answers.store.folder / Path(name).expanduser()
    if os.path.isfile(path):  # noqa: PTH113  (any text may come)
        data = read_bytes(path, limit=_LARGEST_FILE)
        try:
            records = NotebookFile(data).records
        except InputError as error:
            raise InputError(f"{name} cannot be read. {error}") from None
        # Its journal has what was answered after its last save.
        journalled = [each for offer in offers if offer.place == name for each in offer.records]
        found = list(_offers_in(name, [*records, *journalled], answers))
        if not found:
            raise InputError(f"{name} holds no answers to this problem. Was it saved with its outputs?")
        return max(found, key=lambda each: (each.owner == answers.owner, max(r.time for r in each.records)))
    for offer in offers:
        if offer.name == name:
            return offer
    message = f'There are no answers under "{name}", and no such file in {answers.store.folder}.'
    if offers:
        names = ", ".join(f'"{offer.name}"' for offer in offers[:10])
        message += f" Answers are kept under: {names}."
    raise InputError(f"{message} If you have taken them over already, delete this cell.")
