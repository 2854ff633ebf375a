"""A short exercise with a written part and an optional blank, worth 8 marks.

Air flows at 2 m³/s in a duct of 1 m bore, so A = 0.7854 m² and V = 2.546 m/s. At 1.2 kg/m³, w_g = 2.4 kg/s.
With the radius for the diameter, A = 0.19635 m², from which V = 10.186 m/s.
"""

import csv
import html
import json
import re

from pneuteach import Q
from pneuteach.calculation import Calculation
from pneuteach.physics import basics, flow
from pneuteach.physics import notation as n
from pneuteach.problems.origin import Origin
from pneuteach.tutor.blanks import Number, Written
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import Record

NAME = "exercise-fan"
WHY = Written("why", "Why does a wider duct slow the air?", working="The same flow fills a larger area.", marks=3)
BLANKS = (Number("A", marks=0), Number("V", marks=3), Number("w_g", marks=2), WHY)
RIGHT = {"V": "2.546 m/s", "w_g": "2.4 kg/s"}


class Fan(Origin):
    def __init__(self, blanks=BLANKS, bores=(0.7, 0.9, 1.1, 1.3), name=NAME):
        self.blanks, self.bores, self.name = blanks, bores, name

    def build(self, student, seed):
        calculation = Calculation("SI")
        calculation.give(n.D, Q(Picker(self.name, student, seed)("D", 1, self.bores), "m"))
        calculation.give(basics.Q_act, Q("2 m^3/s"))
        calculation.give(n.rho_g, Q("1.2 kg/m^3"))
        calculation.step("A", flow.pipe_area)
        calculation.step("V", basics.mean_velocity)
        calculation.step("w_g", flow.gas_rate_from_velocity)
        return Problem(self.name, "A fan's duct", calculation, self.blanks)

    as_data = code = notebook = pictures = None


def notebook(student, answers, seed=None, problem=NAME, not_run=""):
    time = int.from_bytes(student.encode()[-4:], "big")
    records = [Record(problem, student, seed, *pair, time).as_dict() for pair in answers.items()]
    output = {"output_type": "display_data", "data": {"text/plain": "✓ "}, "metadata": {"pneuteach": records}}
    cells = [{"source": "", "outputs": [output]}, {"source": not_run, "outputs": []}]
    return json.dumps({"cells": [cell | {"cell_type": "code", "metadata": {}} for cell in cells], "nbformat": 4})


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def words_of(path):
    page = re.sub(r"<style>.*?</style>|<[^>]*>", " ", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(page).split())
