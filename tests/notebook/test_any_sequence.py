"""Whatever a student does, the graded marks are those that they were last shown, or they were told otherwise.

What they should have been shown is worked out here from the manual's rules, apart from the library.
"""

import copy
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from front_end import RIGHT, WRONG, Tab, graded, statuses, write_lesson
from hypothesis import HealthCheck, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from pneuteach.classroom.saved import read_notebook
from pneuteach.tutor.records import answered, latest

ANSWERS = st.sampled_from([(blank, text) for blank in RIGHT for text in (RIGHT[blank], *WRONG[blank])])
NAMES = st.sampled_from(["hw.ipynb", "hw-Copy1.ipynb", "Ünï 7.ipynb"])
PLACES = st.tuples(st.sampled_from(["home", "campus"]), NAMES)


@dataclass
class Work:
    """One notebook as the rules have it: the answers that stand, and what each cell holds and last gave."""

    standing: dict = field(default_factory=dict)
    written: dict = field(default_factory=dict)
    gave: dict = field(default_factory=dict)

    def run_cell(self, blank):
        if (text := self.written.get(blank)) and self.gave.get(blank) != text:
            self.standing[blank] = self.gave[blank] = text

    @property
    def marks(self):
        return {blank: "correct" if text == RIGHT[blank] else "wrong" for blank, text in self.standing.items()}


class Student(RuleBasedStateMachine):
    """`saved` is the work that each file holds, and `left` that of each notebook which is not the open one."""

    def __init__(self, extension):
        super().__init__()
        self.extension, self.root = extension, Path(tempfile.mkdtemp())
        path = write_lesson(self.root / "home" / "hw.ipynb")
        (self.root / "campus").mkdir()
        self.saved, self.left = {path: Work()}, {path: Work()}
        self.open(path)

    def teardown(self):
        shutil.rmtree(self.root)

    def open(self, path):
        self.tab, self.work = Tab(path, self.extension), self.left.pop(path)
        self.work.written = dict(self.saved[path].written)
        self.run_all()

    @invariant()
    def the_page_shows_what_a_save_would_keep_or_warns(self):
        if self.tab.has_form:
            assert self.tab.badges == self.work.marks
        if not self.is_cleared:
            kept = answered(latest(read_notebook(("hw.ipynb",), self.tab.content.encode(), RIGHT).records).values())
            assert {blank for blank in RIGHT if kept.get(blank) != self.work.standing.get(blank)} <= self.tab.warnings

    @rule()
    def run_all(self):
        self.tab.run_all()
        for blank in RIGHT:
            self.work.run_cell(blank)
        self.is_cleared = self.was_told = False

    @rule(answer=ANSWERS)
    def check(self, answer):
        blank, self.work.written[answer[0]] = answer
        said = self.tab.check(*answer)
        self.work.run_cell(blank)
        assert f"({self.work.marks[blank]})" in said
        assert ("stands" in said) == (self.work.standing[blank] != answer[1])
        self.is_cleared = self.was_told = False

    @precondition(lambda self: self.tab.has_form)
    @rule(answer=ANSWERS)
    def type_into_the_form(self, answer):
        self.tab.type(*answer)
        self.work.standing[answer[0]] = answer[1]
        self.was_told |= answer[0] in self.tab.warnings

    @precondition(lambda self: self.tab.has_form)
    @rule(answer=ANSWERS, is_reloaded_again=st.booleans())
    def type_around_a_reload(self, answer, is_reloaded_again):
        """The heart of the matter, which single steps in random order seldom reach."""
        self.save_and_reload()
        self.type_into_the_form(answer)
        if is_reloaded_again and self.extension:
            self.reload_without_saving()

    @rule()
    def restart(self):
        self.tab.restart()
        self.run_all()

    @rule()
    def save_and_reload(self):
        if self.was_told:
            self.tab.run("form")
            self.was_told = False
        self.save()
        self.tab.reload()

    @precondition(lambda self: self.extension and not self.is_cleared and self.saved[self.tab.path].standing)
    @rule()
    def reload_without_saving(self):
        self.tab.reload()
        self.work.written = dict(self.saved[self.tab.path].written)

    @rule()
    def clear_outputs(self):
        self.tab.clear_outputs()
        self.is_cleared, self.was_told = True, False

    @rule()
    def save(self):
        result = graded(self.tab.save())
        self.saved[self.tab.path] = copy.deepcopy(self.work)
        if self.is_cleared:
            assert result.score is None and result.flags[0].startswith("cleared outputs")
            self.saved[self.tab.path] = Work(written=dict(self.work.written))
        elif self.was_told:
            self.saved[self.tab.path].standing = {name: result.marks[name].answer for name in statuses(result)}
        else:
            assert statuses(result) == self.work.marks

    @rule(with_notebook=st.booleans())
    def hand_in(self, with_notebook):
        self.tab.run("hand-in")
        self.is_cleared = self.was_told = False
        result = graded(self.tab.names["my_file"], *[self.tab.path] * with_notebook)
        assert statuses(result) == self.work.marks
        assert [flag for flag in result.flags if not flag.startswith("no answers")] == []

    def free(self, place):
        """The path, after deleting the notebook that has it. Its journal stays behind."""
        path = self.root.joinpath(*place)
        if path == self.tab.path:
            return None
        # Under a name that was used before, a file that has never been run elsewhere is taken for the old notebook.
        is_reused = any(path.parent.glob(f".pneuteach/{path.stem[:8].split()[0]}*"))
        if is_reused and (not self.saved[self.tab.path].standing or f'"{path.name}"' in self.tab.path.read_text()):
            return None
        path.unlink(missing_ok=True)
        return path

    @rule(place=PLACES)
    def copy(self, place):
        if path := self.free(place):
            shutil.copyfile(self.tab.path, path)
            self.saved[path], self.left[path] = (copy.deepcopy(self.saved[self.tab.path]) for _ in range(2))

    @rule(place=PLACES)
    def move(self, place):
        if path := self.free(place):
            self.saved[path] = self.saved.pop(self.tab.path)
            self.left[path] = copy.deepcopy(self.saved[path])
            self.tab.path.rename(path)
            self.open(path)

    @precondition(lambda self: self.left)
    @rule(data=st.data())
    def go_to_another_notebook(self, data):
        path = data.draw(st.sampled_from(sorted(self.left, key=str)))
        self.left[self.tab.path] = self.work
        self.open(path)


@pytest.mark.parametrize("extension", [True, False])
def test_the_graded_marks_are_those_last_shown(extension):
    limits = settings(
        max_examples=20, stateful_step_count=30, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )
    run_state_machine_as_test(seed(2026)(lambda: Student(extension)), settings=limits)
