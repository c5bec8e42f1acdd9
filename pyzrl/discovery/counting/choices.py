"""Let clingo choose the two-edges, with the rule file as the judge. This serves a user's own rules too."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from pyzrl.discovery.running.chunks import Outcome
from pyzrl.engines import asp
from pyzrl.formats import facts
from pyzrl.model.board import ONE
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import unused_numbers
from pyzrl.rulesets import RuleSet

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["ClingoChunk", "accepted_among", "choosing", "chosen_grid", "verdict_literal"]

_CHOICE = """
{ _pair(P,Q) } :- _free(P,_,_), _free(Q,_,_), P < Q.
_half(P,P) :- _pair(P,_).
_half(Q,P) :- _pair(P,Q).
_taken(P)  :- _half(P,_).
_taken(P)  :- _one(P).
:- _free(P,_,_), #count{ Q : _pair(P,Q); Q : _pair(Q,P); P : _one(P) } > 1.
cell(I,K,X)    :- _free(P,I,K), _half(P,First), _two_label(First,X).
cell(I,K,X)    :- _free(P,I,K), _one(P), _one_label(P,X).
cell(I,K,hole) :- _free(P,I,K), not _taken(P).
"""


def choosing(grid: Grid) -> Iterator[str]:
    """A program whose answer sets put two-edges into the holes of a grid, and one-edges where `_one` says."""
    board = board_of(grid)
    yield _CHOICE
    for (p, label), name in zip(enumerate(board.label), unused_numbers(grid, 0), strict=False):
        r, c = board.cell(p)
        yield f'_two_label({p},"b_{name}"). _one_label({p},"a_{r}_{c}").'
        yield f"cell({r},{c},{facts.quote(label)})." if label else f"_free({p},{r},{c})."
    yield from facts.geometry(grid.rows, grid.columns)
    yield from (asp.show(["P", "Q"], "_pair(P,Q)"), asp.show(["P"], "_one(P)"))


def chosen_grid(grid: Grid, model: str) -> Grid:
    """The grid of such an answer set."""
    cells, names = [entry for row in grid.entries for entry in row], unused_numbers(grid, 1)
    for chosen in sorted(list(map(int, record)) for record in asp.records(model)):
        entry = next(names) if len(chosen) == 2 else ONE
        for p in chosen:
            cells[p] = entry
    return Grid(cells[start : start + grid.columns] for start in range(0, len(cells), grid.columns))


def verdict_literal(rules: RuleSet, prefix: str = "") -> str:
    """A body literal that is true when the rules accept the grid."""
    return f"{prefix}admissible" if ("admissible", 0) in rules.defined else f"not {prefix}not_admissible"


def accepted_among(grids: Sequence[Grid], rules: RuleSet, expired: Callable[[], bool]) -> set[Grid]:
    """Which of some grids of one shape the rules accept. One process of clingo grounds them one after the other."""
    cases = []
    for k, board in enumerate(map(board_of, grids)):
        labels = (facts.quote(label) if label else "hole" for label in board.label)
        cells = ("cell({},{},{}).".format(*board.cell(p), label) for p, label in enumerate(labels))
        cases.append(" ".join([f"_case({k}).", *cells]))
    wanted = f"_accepted :- {verdict_literal(rules)}. :- not _accepted."
    shared = [wanted, asp.show(["K"], "_case(K)"), *facts.geometry(grids[0].rows, grids[0].columns)]
    models = asp.solve(rules, shared, ["--models=1", "--opt-mode=ignore"], expired, cases)
    return {grids[int(k)] for model in models for (k,) in asp.records(model)}


class ClingoChunk(NamedTuple):
    """All the ways to put some two-edges into one skeleton. Neither heredity nor symmetry is used."""

    skeleton: Grid
    two_edges: int
    rules: RuleSet

    @property
    def name(self) -> str:
        return f"clingo {self.skeleton.entries}"

    def run(self, first_only: bool, stop: "Array") -> Outcome:
        wanted = f"_accepted :- {verdict_literal(self.rules)}. :- not _accepted."
        size = f":- #count{{ P,Q : _pair(P,Q) }} != {self.two_edges}. #project _pair/2."
        options = [f"--models={int(first_only)}", "--project=project", "--opt-mode=ignore"]
        models = asp.solve(self.rules, [wanted, size, *choosing(self.skeleton)], options, lambda: bool(stop[0]))
        return Outcome(Fraction(len(models)), chosen_grid(self.skeleton, models[0]) if models else None)
