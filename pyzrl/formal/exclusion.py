"""An exclusion, for the checker in coq/Exclusion.v.

The top of each skeleton's proof goes into the trunk, which every file replays. The subtrees that it leaves pending are
shared out among files that Coq can check side by side.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from pyzrl.checkers.reading import Json
from pyzrl.formal.data import Datum, data_file

STEPS_IN_A_FILE = 50_000
FILES_AIMED_AT = 32  # a larger exclusion gets longer files, since more of them would each replay a longer trunk


class Cut(NamedTuple):
    two_edges: tuple[int, ...]
    pairs: tuple[int, ...]


class Image(NamedTuple):
    two_edge: int
    rows: list[int]
    columns: list[int]


class Branch(NamedTuple):
    two_edge: int
    proof: "Proof"


Step: TypeAlias = Cut | Image | Branch | None  # None leaves the node pending


class Proof:
    """Steps that show a node to have no grid. Its size counts those of its branches too."""

    def __init__(self, steps: list[Step]) -> None:
        self.steps = steps
        self.size: int = len(steps) + sum(step.proof.size for step in steps if isinstance(step, Branch))


class Part(NamedTuple):
    skeleton: int  # its place in the list
    proof: Proof


def read_proof(opening: Json, lines: Iterator[Json]) -> Proof:
    """One skeleton's lines, as a single tree."""

    def until_proof() -> Proof:
        steps: list[Step] = []
        for line in lines:
            if "proof" in line:
                cuts = [Cut(tuple(two_edges), tuple(map(abs, pairs))) for two_edges, pairs in line["reasons"]]
                steps += _steps_of(line["proof"], cuts, opening["symmetries"])
                break
            if "assume" in line:
                steps.append(Branch(line["assume"], until_proof()))
            else:
                steps.append(Image(line["image"], line["rows"], line["columns"]))
        return Proof(steps)

    return until_proof()


def _steps_of(written: Any, cuts: list[Cut], symmetries: list[Json]) -> list[Step]:
    steps: list[Step] = [cuts[k] for k in written[1]]
    for two_edge, argument in written[0]:
        if isinstance(argument, int):
            steps.append(Image(two_edge, symmetries[argument]["rows"], symmetries[argument]["columns"]))
        else:
            steps.append(Branch(two_edge, Proof(_steps_of(argument, cuts, symmetries))))
    return steps


def _pruned(part: Part, largest: int, pending: list[Part]) -> Proof:
    """The proof without its subtrees of at most that size, which are added to `pending` in order."""
    if part.proof.size <= largest:
        pending.append(part)
        return Proof([None])
    return Proof(
        [
            Branch(step.two_edge, _pruned(Part(part.skeleton, step.proof), largest, pending))
            if isinstance(step, Branch)
            else step
            for step in part.proof.steps
        ]
    )


def _batch(proofs: Iterable[Proof]) -> Datum:
    """Proofs on one skeleton, after the reasons that they use."""
    reasons: dict[Cut, int] = {}

    def written(step: Step) -> Datum:
        if isinstance(step, Cut):
            return reasons.setdefault(step, len(reasons))
        if isinstance(step, Branch):
            return [step.two_edge, [written(below) for below in step.proof.steps]]
        return step or []

    steps = [[written(step) for step in proof.steps] for proof in proofs]
    return [list(reasons), steps]


def _shares(pending: list[Part], largest: int) -> Iterator[list[Part]]:
    share: list[Part] = []
    size = 0
    for part in pending:
        if share and size + part.proof.size > largest:
            yield share
            share, size = [], 0
        share.append(part)
        size += part.proof.size
    yield share


def exclusion_modules(m: int, n: int, holes: int, proofs: Sequence[Proof]) -> tuple[dict[str, str], str]:
    """Files for the proofs on the skeletons of SkeletonData, and tactics that prove `solved : solved_from ... 0`."""
    file_size = max(STEPS_IN_A_FILE, sum(proof.size for proof in proofs) // FILES_AIMED_AT)
    pending: list[Part] = []
    trunk = [_batch([_pruned(Part(k, proof), file_size // 4, pending)]) for k, proof in enumerate(proofs)]
    setting = f"{m} {n} {holes} skeletons trunk"
    comment = "The top of the exclusion. The files Part1, Part2, ... solve the nodes that it leaves."
    claim = f"check_end {setting} {len(pending)}"
    modules = {"Trunk": data_file(comment, ["Exclusion", "SkeletonData"], {"trunk": trunk}, claim)}
    tactics = ["pose proof (check_end_sound Trunk.checked) as solved."]
    start = 0
    for number, share in enumerate(_shares(pending, file_size), 1):
        end = start + len(share)
        batches = [_batch(part.proof for part in run) for _, run in groupby(share, lambda part: part.skeleton)]
        comment = f"Proofs for the pending nodes {start + 1} to {end}."
        claim = f"check_part {setting} {start} {end} part"
        modules[f"Part{number}"] = data_file(comment, ["Exclusion", "SkeletonData", "Trunk"], {"part": batches}, claim)
        tactics.insert(1, f"apply (check_part_sound Part{number}.checked) in solved.")
        start = end
    return modules, "\n".join(tactics)
