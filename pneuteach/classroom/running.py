"""Run notebooks afresh. The kernel only hands over its records: all marking stays in this process."""

import asyncio
import contextlib
import logging
import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionComplete
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from pneuteach.classroom import sandbox
from pneuteach.classroom.submission import Submission, listed, without_answers
from pneuteach.errors import InputError
from pneuteach.files import write_atomically
from pneuteach.tutor.notebook_file import records_in
from pneuteach.tutor.records import Record, latest

OUTPUT_LIMIT = 20_000_000
_MESSAGE_COST = 1000  # so that a flood of tiny outputs counts too
_START_SECONDS = 120
_MOST_AT_ONCE = 8
# Such a cell gives no answer and sets no variable, yet drawing takes much of a lesson's time.
_ONLY_DRAWS = re.compile(r'sheet\.(figure|explore)\(("[\w -]*")?\)')

_QUIET = logging.Logger("pneuteach.running", logging.CRITICAL)


def run_notebooks(submissions: Sequence[Submission], seconds: float, files: Mapping[Path, bytes]) -> Iterator[None]:
    """Give each submission the records of a fresh run, beside copies of `files`. Yields as each one ends."""
    if not seconds > 0:
        raise InputError(f"--timeout is the seconds that a notebook may run, such as 60. It cannot be {seconds:g}.")
    interrupted = threading.Event()
    pool = ThreadPoolExecutor(min(_cores(), _MOST_AT_ONCE))
    try:
        for run in as_completed([pool.submit(_run, each, seconds, files, interrupted) for each in submissions]):
            yield run.result()
    finally:
        interrupted.set()
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Client(NotebookClient):
    """Keeps the records that each cell shows, and no other output."""

    def __init__(self, code: Sequence[str], manager: AsyncKernelManager) -> None:
        notebook = new_notebook(cells=[new_code_cell(source.encode(errors="replace").decode()) for source in code])
        super().__init__(notebook, manager, allow_errors=True, record_timing=False, log=_QUIET)
        self.records: dict[int, list[Record]] = {}
        self.errors: list[str] = []
        self.cell_number, self.size, self.heard = 1, 0, time.monotonic()
        self.stopped_by = ""

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> None:
        content, self.heard = msg["content"], time.monotonic()
        self.size += _MESSAGE_COST + len(str(content)) + sum(map(len, msg.get("buffers", ())))
        if self.size > OUTPUT_LIMIT:
            self.stopped_by = self.stopped_by or f"passed the limit of {OUTPUT_LIMIT // 1_000_000} MB of output"
        if self.stopped_by or content.get("execution_state") == "idle":
            raise CellExecutionComplete
        if msg["msg_type"] == "error":
            self.errors.append(f"{content.get('ename')!s:.40} in code cell {cell_index + 1}")
        elif (records := records_in(content, set())) is not None:
            self.records.setdefault(cell_index, []).extend(records)

    async def run_cells(self) -> None:
        for index, cell in enumerate(self.nb.cells):
            if self.stopped_by:
                return
            self.cell_number = index + 1
            if not _ONLY_DRAWS.fullmatch(cell.source.strip()):
                await self.async_execute_cell(cell, index, store_history=True)


class _ThisPython(KernelSpecManager):
    """Whatever kernel a notebook names, it runs on the instructor's Python."""

    scratch: Path

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return KernelSpec(argv=sandbox.kernel_command(self.scratch), language="python")


def _run(submission: Submission, seconds: float, files: Mapping[Path, bytes], interrupted: threading.Event) -> None:
    with tempfile.TemporaryDirectory(prefix="pneuteach-", ignore_cleanup_errors=True) as name:
        scratch = Path(name).resolve()
        try:
            (scratch / "work").mkdir()
            for path, content in files.items():
                write_atomically(scratch / "work" / path, content)
            client = asyncio.run(_execute(submission.code, scratch, seconds, interrupted))
        except Exception as error:  # the kernel did not start, which is no fault of the student's
            submission.fault = f"not run: Python did not start for {submission.source} ({error!s:.200}). Grade again."
        else:
            _take_records(submission, client)


async def _execute(code: Sequence[str], scratch: Path, seconds: float, interrupted: threading.Event) -> _Client:
    specs = _ThisPython()
    specs.scratch = scratch
    manager = AsyncKernelManager(kernel_spec_manager=specs, connection_file=str(scratch / "kernel.json"), log=_QUIET)
    if sandbox.is_confined():  # which has no network
        manager.transport, manager.ip = "ipc", str(scratch / "port")
    client = _Client(code, manager)
    try:
        silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        await manager.start_kernel(cwd=str(scratch / "work"), env=sandbox.prepare(scratch), **silent)
        kernel = client.kc = manager.client()
        kernel.allow_stdin = False
        kernel.context.setsockopt(zmq.MAXMSGSIZE, 2 * OUTPUT_LIMIT)
        kernel.start_channels(stdin=False, hb=False, control=False)
        await kernel.wait_for_ready(timeout=_START_SECONDS)
        await _watch(client, seconds, interrupted)
    finally:
        if manager.has_kernel:
            await manager.shutdown_kernel(now=True)
        if client.kc is not None:
            client.kc.context.destroy(linger=0)
    return client


async def _watch(client: _Client, seconds: float, interrupted: threading.Event) -> None:
    """The clock is kept here, since a cell can ignore an interrupt."""
    deadline = time.monotonic() + seconds
    run = asyncio.ensure_future(client.run_cells())
    while True:
        finished, _ = await asyncio.wait([run], timeout=0.1)
        if finished or client.stopped_by:
            break
        if time.monotonic() > deadline or interrupted.is_set():
            client.stopped_by = f"passed the limit of {seconds:g} s"
        elif time.monotonic() > client.heard + 2 and client.kc is not None:
            client.kc.kernel_info()  # a kernel can miss a request until another wakes it
            client.heard = time.monotonic()
    if run.done() and run.exception():
        client.stopped_by = client.stopped_by or "ended Python, perhaps for lack of memory"
    run.cancel()
    with contextlib.suppress(Exception, asyncio.CancelledError):
        await run


def _take_records(submission: Submission, client: _Client) -> None:
    """Of the saved records, only form answers still count, with the tries and any help that was opened."""
    saved = submission.saved
    fresh = list(dict.fromkeys(record for records in client.records.values() for record in records))
    from_code = {record.blank for record in fresh if record.answer is not None}
    typed: set[Record] = set()
    for cell, answers in submission.typed.items():
        for record, replaced_code in answers.items():
            if cell in client.records and (replaced_code or record.blank not in from_code):
                typed.add(record)
    fresh = without_answers(fresh, {(record.problem, record.blank) for record in typed})
    # Two submissions are still put in order by when the student worked, not by when they were run.
    shift = submission.time - max((record.time for record in fresh), default=0)
    submission.records = [
        *(replace(record, time=record.time + shift) for record in fresh),
        *typed,
        *(replace(record, answer=None) for record in saved if record.hints or record.solution or record.tries),
    ]
    submission.student = submission.student or next((record.student for record in saved if record.student), None)
    submission.fault, submission.flags = "", []
    submission.gaps = [gap for gap in submission.gaps if not gap.startswith("cleared")]
    if client.stopped_by:
        submission.flags.append(f"stopped: code cell {client.cell_number} {client.stopped_by}. Nothing later counts.")
    now = {name: record.answer for name, record in latest(submission.records).items()}
    lost = [name for name, record in latest(saved).items() if record.answer not in (None, now.get(name))]
    if lost:
        submission.flags.append(f"not reproduced: the run did not give the saved answers to {listed(lost)}.")
    if client.errors:
        submission.flags.append(f"errors: {listed(client.errors, 3)}.")
