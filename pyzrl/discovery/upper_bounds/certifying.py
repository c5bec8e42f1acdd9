"""Write a value's certificate: the witness, the list of skeletons, and the exclusion of the next total."""

import gzip
import json
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from pyzrl.checkers.any_skeleton import fewest_one_edges
from pyzrl.discovery.exclusion.listing import listing_lines
from pyzrl.discovery.exclusion.plan import ExclusionChunk, packed, planned
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.discovery.upper_bounds.parts import ReducibleParts
from pyzrl.model.bounds import total_bound
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE
from pyzrl.proofs.certificate import without_signs
from pyzrl.proofs.certifying import certificate_lines, replay, replay_file
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.files import StrPath, is_gzip_name, replacing_bytes
from pyzrl.runtime.processes import FreshProcesses
from pyzrl.runtime.progress import counted, task
from pyzrl.runtime.streams import is_null_device

__all__ = ["certify_value", "write_value"]

_PART_USED = re.compile(rb'"part":(\d+)')
_CHUNKS_AT_ONCE = 128  # of a certificate that is not kept

_Plan = list[bytes | ExclusionChunk]


@contextmanager
def _folder_for_chunks(path: StrPath, state: StrPath | None) -> Iterator[Path]:
    """Beside a state file the chunks outlast a run that is stopped."""
    if state is None:
        with tempfile.TemporaryDirectory(".tmp", f"{Path(path).name}.", Path(os.path.realpath(path)).parent) as folder:
            yield Path(folder)
    else:
        kept = Path(f"{os.fspath(state)}.parts")
        kept.mkdir(exist_ok=True)
        yield kept
        shutil.rmtree(kept)


def _is_below_the_cell_bound(problem: Problem, upper: int) -> bool:
    """Whether the upper bound needs an exclusion."""
    return upper < total_bound(*problem.question.shape)


def _listing(problem: Problem, upper: int) -> Iterator[str]:
    """The list of all skeletons that have room for more than the upper bound."""
    (m, n), z = problem.question.shape, problem.space.start.one_edges
    layers = problem.space.layers(upper + 1) if _is_below_the_cell_bound(problem, upper) else []
    if problem.question.skeletons == C4_FREE:
        fewest = fewest_one_edges(m * n, upper + 1)
    elif layers:
        fewest = z
    else:
        fewest = z + 1
    return listing_lines(m, n, fewest, [skeleton for layer in layers for skeleton in layer.skeletons])


def _opening(problem: Problem, witness: Grid, upper: int) -> Iterator[str]:
    question = problem.question
    tall = witness if witness.rows >= witness.columns else witness.transposed()
    claim = {"rows": question.rows, "columns": question.columns, "lower": tall.total, "upper": upper}
    number = {"number": question.number} if question.asks_for_irreducible else {}
    kind = "pyzrl-any-skeleton" if question.skeletons == C4_FREE else "pyzrl-value"
    version = 2 if number and _is_below_the_cell_bound(problem, upper) else 1  # 2 has a section of reducible parts
    header = {"format": kind, "version": version, "rules": problem.rules.preset, "claim": claim}
    yield json.dumps(header | number | {"grid": without_signs(tall.written())}, separators=(",", ":"))
    steps = certificate_lines(tall, problem.rules, "auto", None)
    next(steps)  # its header
    yield from steps
    yield '{"end":true}'
    yield from _listing(problem, upper)


def _parts_used(texts: list[Path]) -> list[int]:
    found = (set(_PART_USED.findall(gzip.decompress(path.read_bytes()))) for path in texts)
    return sorted({int(number) for numbers in found for number in numbers})


def _section_of_parts(parts: ReducibleParts, numbers: Iterable[int]) -> bytes:
    return b"".join(map(parts.line, numbers)) + b'{"end":true}\n'


def _plan(problem: Problem, upper: int, runner: Runner, second_order: SecondOrder | None) -> _Plan:
    if not _is_below_the_cell_bound(problem, upper):
        return []
    if second_order:
        return list(second_order.plan(upper + 1))
    plan: _Plan = []
    with task("planning"):
        for layer in problem.space.layers(upper + 1):
            needed = upper + 1 - layer.edges
            plan += planned(layer.skeletons, problem.rules.preset or "", needed, runner.clock, transcribe=True)
    return plan


def _transcripts(plan: _Plan, total: int, runner: Runner, folder: Path) -> list[Path]:
    """Search the plan's chunks. Each gives a packed file."""
    chunks = [item for item in plan if isinstance(item, ExclusionChunk)]
    if chunks and (found := runner.run(chunks, total, True, folder).witness):
        raise Disagreement(f"the total {total} was excluded, but the certified search finds\n{found}")
    return runner.text_files(chunks, folder)


def _pieces(plan: _Plan, transcripts: list[Path], compressed: bool) -> Iterator[bytes]:
    """Each is some whole lines of the certificate."""
    files = iter(transcripts)
    for item in plan:
        if isinstance(item, bytes):
            yield packed(item) if compressed else item
        else:
            text = next(files).read_bytes()
            yield text if compressed else gzip.decompress(text)


def _accepted(verdict: Verification) -> Verification:
    if not verdict.valid:
        raise Disagreement(f"the checker rejects a certificate that pyzrl made: {verdict.error}")
    return verdict


def write_value(
    problem: Problem, witness: Grid, upper: int, runner: Runner, path: StrPath, second_order: SecondOrder | None = None
) -> tuple[Verification, float]:
    """The file appears only once the checker has accepted it. Returns its word, and the seconds that it took."""
    if runner.state and not runner.state.format.holds_certificate_chunks:
        runner = runner._replace(state=None)
    with _folder_for_chunks(path, runner.state.name if runner.state else None) as folder:
        plan = _plan(problem, upper, runner, second_order)
        transcripts = _transcripts(plan, upper + 1, runner, folder)
        head = ["".join(line + "\n" for line in _opening(problem, witness, upper)).encode()]
        if second_order and _is_below_the_cell_bound(problem, upper):
            head.append(_section_of_parts(second_order.parts, _parts_used(transcripts)))
        with replacing_bytes(path) as file:
            file.writelines(_pieces([*head, *plan], transcripts, is_gzip_name(path)))
            file.flush()
            start = time.monotonic()
            verdict = _accepted(replay_file(file.name, runner.jobs))
    return verdict, time.monotonic() - start


def _stretches(plan: _Plan) -> list[_Plan]:
    ends = [k + 1 for k, item in enumerate(plan) if isinstance(item, ExclusionChunk)]
    cuts = [0, *ends[_CHUNKS_AT_ONCE - 1 :: _CHUNKS_AT_ONCE], len(plan)]
    return [plan[start:end] for start, end in pairwise(cuts)]


def _replay_value(
    problem: Problem, witness: Grid, upper: int, runner: Runner, second_order: SecondOrder | None = None
) -> Verification:
    """The checker's word on the same certificate, which is made a stretch at a time and never held whole.

    No state is kept, since a replay cannot be resumed.
    """

    def lines() -> Iterator[str]:
        yield from _opening(problem, witness, upper)
        if second_order and _is_below_the_cell_bound(problem, upper):
            every_part = range(len(second_order.parts.shapes))
            yield from _section_of_parts(second_order.parts, every_part).decode().splitlines()
        for stretch in counted(stretches, "replaying", len(stretches)):
            with tempfile.TemporaryDirectory(prefix="pyzrl-") as folder:
                transcripts = _transcripts(stretch, upper + 1, runner._replace(state=None), Path(folder))
                for piece in _pieces(stretch, transcripts, compressed=False):
                    yield from piece.decode().splitlines()

    stretches = _stretches(_plan(problem, upper, runner, second_order))
    with FreshProcesses(runner.jobs) as helpers:
        return _accepted(replay(lines(), helpers if runner.jobs > 1 else None))


def certify_value(
    problem: Problem, witness: Grid, upper: int, runner: Runner, path: StrPath, second_order: SecondOrder | None
) -> Verification:
    """With no time limit. For the null device nothing is written."""
    runner = runner._replace(clock=Clock(None))
    if is_null_device(path):
        return _replay_value(problem, witness, upper, runner, second_order)
    return write_value(problem, witness, upper, runner, path, second_order)[0]
