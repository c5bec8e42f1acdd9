"""Write a value's certificate: the witness, the list of skeletons, and the exclusion of the next total."""

import gzip
import json
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pyzrl.discovery.any_skeleton import AnySkeletonProblem
from pyzrl.discovery.exclusion.listing import listing_lines
from pyzrl.discovery.exclusion.plan import ExclusionPart, packed
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.discovery.upper_bounds.parts import ReducibleParts
from pyzrl.model.grid import Grid
from pyzrl.proofs.certificate import without_signs
from pyzrl.proofs.certifying import certificate_lines, replay_file
from pyzrl.results.verification import Verification
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.files import StrPath, is_gzip_name, replacing_bytes

__all__ = ["write_value"]

_PART_USED = re.compile(rb'"part":(\d+)')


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
    header = {"format": kind, "version": version, "rules": problem.rules.mirror, "claim": claim}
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


def _section_of_parts(parts: ReducibleParts, texts: list[Path]) -> bytes:
    """Only those that the exclusion uses."""
    used = {int(number) for path in texts for number in set(_PART_USED.findall(gzip.decompress(path.read_bytes())))}
    return b"".join(map(parts.line, sorted(used))) + b'{"end":true}\n'


def write_value(
    problem: Problem, witness: Grid, upper: int, runner: Runner, path: StrPath, second_order: SecondOrder | None = None
) -> tuple[Verification, float]:
    """The file appears only once the checker has accepted it. Returns its word, and the seconds that it took."""
    if runner.state and not runner.state.format.holds_certificate_parts:
        runner = runner._replace(state=None)
    with _folder_for_parts(path, runner.state.name if runner.state else None) as folder:
        plan: list[bytes | ExclusionPart] = []
        if upper < problem.cell_bound:
            plan += second_order.plan(upper + 1) if second_order else problem.certificate_plan(upper + 1, runner.clock)
        parts = [item for item in plan if isinstance(item, ExclusionPart)]
        if parts and (found := runner.run(parts, upper + 1, True, folder).witness):
            raise Disagreement(f"the total {upper + 1} was excluded, but the certified search finds\n{found}")
        if second_order and upper < problem.cell_bound:
            plan.insert(0, _section_of_parts(second_order.parts, runner.text_files(parts, folder)))
        files = iter(runner.text_files(parts, folder))
        compressed = is_gzip_name(path)
        with replacing_bytes(path) as file:
            for item in [
                "".join(line + "\n" for line in _opening(problem, witness, upper, second_order)).encode(),
                *plan,
            ]:
                if isinstance(item, bytes):
                    file.write(packed(item) if compressed else item)
                else:
                    text = next(files).read_bytes()
                    file.write(text if compressed else gzip.decompress(text))
            file.flush()
            start = time.monotonic()
            verdict = replay_file(file.name, runner.jobs)
            if not verdict.valid:
                raise Disagreement(f"the checker rejects a certificate that pyzrl made: {verdict.error}")
    return verdict, time.monotonic() - start
