"""The time to mark a sheet on which every answer is wrong, against another version's.

    python tests/benchmarks/all_wrong.py FOLDER_OF_THE_OTHER_VERSION

The two take turns, each in a process of its own. Run it on an idle machine.
"""

import os
import statistics
import subprocess
import sys
from pathlib import Path

ROUNDS = 5
# Prints the time of a check of the last blank, and that of marking a sheet that has not been seen before.
ONE_ROUND = """
import random, statistics, time
from pneuteach import Worksheet
from pneuteach.tutor.marking import Marking

sheet, chance = Worksheet("hdpe", "s1", "autumn"), random.Random(1)
key = {name: item for name, item in sheet._problem.key()["answers"].items() if item["unit"] is not None}

def wrong(name):
    return f"{key[name]['value'] * chance.uniform(1.1, 1.9):.4g} {key[name]['unit']}"

def seconds(call):
    start = time.process_time()
    call()
    return time.process_time() - start

for name in key:
    sheet.check(name, wrong(name))
print(statistics.median(seconds(lambda: sheet.check(name, wrong(name))) for _ in range(7)))
print(statistics.median(seconds(lambda: Marking(sheet._problem, {n: wrong(n) for n in key})) for _ in range(7)))
"""


def one_round(folder):
    environment = os.environ | {"PYTHONPATH": str(folder), "PNEUTEACH_REMEMBER": "0"}
    printed = subprocess.check_output([sys.executable, "-c", ONE_ROUND], cwd=folder, env=environment, text=True)
    return [float(line) for line in printed.splitlines()[-2:]]


if __name__ == "__main__":
    folders = Path(__file__).resolve().parents[2], Path(sys.argv[1]).resolve()
    rounds = [[one_round(folder) for folder in folders] for _ in range(ROUNDS)]
    for index, label in enumerate(["A check of the last blank", "A new sheet, marked whole"]):
        ours, theirs = (statistics.median(times[side][index] for times in rounds) for side in (0, 1))
        print(f"{label}: {ours * 1000:.0f} ms against {theirs * 1000:.0f} ms, a ratio of {ours / theirs:.2f}")
