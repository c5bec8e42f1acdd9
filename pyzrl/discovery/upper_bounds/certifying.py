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

from pyzrl.discovery.any_skeleton import AnySkeletonProblem
from pyzrl.discovery.exclusion.listing import listing_lines
from pyzrl.discovery.exclusion.plan import ExclusionChunk, packed
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.discovery.upper_bounds.parts import ReducibleParts
from pyzrl.model.grid import Grid
from pyzrl.proofs.certificate import without_signs
from pyzrl.proofs.certifying import certificate_lines, replay, replay_file
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.files import StrPath, is_gzip_name, replacing_bytes
from pyzrl.runtime.processes import FreshProcesses
from pyzrl.runtime.progress import counted
from pyzrl.runtime.streams import is_null_device

__all__ = ["certify_value", "write_value"]

_PART_USED = re.compile(rb'"part":(\d+)')
_CHUNKS_AT_ONCE = 128  # of a certificate that is not kept

_Plan = list[bytes | ExclusionChunk]


@contextmanager
def _folder_for_parts(path: StrPath, state: StrPath | None) -> Iterator[Path]:
    """Beside a state file the parts outlast a run that is stopped."""
    if state is None:
        with tempfile.TemporaryDirectory(".tmp", f"{Path(path).name}.", Path(os.path.realpath(path)).parent) as folder:
            yield Path(folder)
    else:
        kept = Path(f"{os.fspath(state)}.parts")
        kept.mkdir(exist_ok=True)
        yield kept
        shutil.rmtree(kept)


def _opening(problem: Problem, witness: Grid, upper: int, second_order: SecondOrder | None) -> Iterator[str]:
    tall = witness if witness.rows >= witness.columns else witness.transposed()
    claim = {"rows": problem.rows, "columns": problem.columns, "lower": tall.total, "upper": upper}
    number = {"number": second_order.number} if second_order else {}
    kind = "pyzrl-any-skeleton" if isinstance(problem, AnySkeletonProblem) else "pyzrl-value"
    version = 2 if second_order and upper < problem.cell_bound else 1  # 2 has a section of reducible parts
    header = {"format": kind, "version": version, "rules": problem.rules.preset, "claim": claim}
    yield json.dumps(header | number | {"grid": without_signs(tall.written())}, separators=(",", ":"))
    steps = certificate_lines(tall, problem.rules, "auto", None)
    next(steps)  # its header
    yield from steps
    yield '{"end":true}'
    if isinstance(problem, AnySkeletonProblem):
        fewest, skeletons = problem.fewest_one_edges(upper + 1), problem.skeletons_for(upper + 1) or ()
    elif upper < problem.cell_bound:
        fewest, skeletons = problem.z, problem.skeletons
    else:
        fewest, skeletons = problem.z + 1, ()
    yield from listing_lines(tall.rows, tall.columns, fewest, skeletons)


def _parts_used(texts: list[Path]) -> list[int]:
    found = (set(_PART_USED.findall(gzip.decompress(path.read_bytes()))) for path in texts)
    return sorted({int(number) for numbers in found for number in numbers})


def _section_of_parts(parts: ReducibleParts, numbers: Iterable[int]) -> bytes:
    return b"".join(map(parts.line, numbers)) + b'{"end":true}\n'


def _plan(problem: Problem, upper: int, runner: Runner, second_order: SecondOrder | None) -> _Plan:
    if upper == problem.cell_bound:
        return []
    return list(second_order.plan(upper + 1) if second_order else problem.certificate_plan(upper + 1, runner.clock))


def _transcripts(plan: _Plan, total: int, runner: Runner, folder: Path) -> list[Path]:
    """Search the plan's parts. Each gives a packed file."""
    parts = [item for item in plan if isinstance(item, ExclusionChunk)]
    if parts and (found := runner.run(parts, total, True, folder).witness):
        raise Disagreement(f"the total {total} was excluded, but the certified search finds\n{found}")
    return runner.text_files(parts, folder)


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
    with _folder_for_parts(path, runner.state.name if runner.state else None) as folder:
        plan = _plan(problem, upper, runner, second_order)
        transcripts = _transcripts(plan, upper + 1, runner, folder)
        head = ["".join(line + "\n" for line in _opening(problem, witness, upper, second_order)).encode()]
        if second_order and upper < problem.cell_bound:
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
        yield from _opening(problem, witness, upper, second_order)
        if second_order and upper < problem.cell_bound:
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
