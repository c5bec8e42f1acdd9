"""One tree of the exclusion search: set up its root for the compiled `search`, run it, and read off the result."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from pyzrl.discovery.core.judge import judged_skeleton, two_edges_in
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.copies import Copies
from pyzrl.discovery.exclusion.cuts import (
    FIRST,
    SECOND,
    UNCOVERED,
    ExclusionState,
    add,
    apply_all_lemmas,
    cut_impossible,
)
from pyzrl.discovery.exclusion.lemmas import Index, Relevant, no_lemmas, origin_of
from pyzrl.discovery.exclusion.resolutions import new_resolutions
from pyzrl.discovery.exclusion.search import REFUTED, choose, forbid, probe, refute_below
from pyzrl.discovery.exclusion.transcript import PROOF, REASONS, lemmas_used, new_transcript
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array

__all__ = ["ExclusionTree"]


class ExclusionTree:
    """All grids on a skeleton that have the `assumed` two-edges, none of the `forbidden`, and `needed` in all.

    Each assumed two-edge must have been allowed at its turn, though a lemma that was learnt since may rule it out.
    `symmetries` are permutations of the cells. Leaving out the lemmas beyond the `longest_lemma` is enough for a plan.
    """

    def __init__(
        self,
        skeleton: Skeleton,
        rules: str,
        needed: int,
        assumed: Sequence[Pair],
        forbidden: Iterable[Pair],
        symmetries: Sequence[Sequence[int]],
        transcribe: bool = False,
        copies: Copies | None = None,
        longest_lemma: int | None = None,
    ) -> None:
        free, n = skeleton.free, skeleton.columns
        size, self._top, self._grid = len(free), len(assumed), judged_skeleton(skeleton, rules)
        number = np.full(self._grid.cells, -1, np.int64)
        number[free] = range(size)
        partners, cuts, used = (np.zeros((size + 3, size), np.int64) for _ in range(3))
        self._search = search = ExclusionState(
            holes=size - 2 * needed,
            needed=needed,
            free=np.array(free, np.int64),
            in_row=np.array([sum(1 << c for c in row) for row in skeleton.rows], np.int64),
            in_column=np.array(
                [sum(1 << r for r, row in enumerate(skeleton.rows) if c in row) for c in range(n)], np.int64
            ),
            columns=n,
            partners=partners,
            cut=cuts,
            used=used,
            blamed=np.zeros((size, size), np.int64),
            frames=np.zeros((size + 2, 3), np.int64),
            symmetries=np.ascontiguousarray(number[np.array(symmetries, np.int64).reshape(-1, len(number))[:, free]]),
            usable=np.zeros(len(symmetries), np.int64),
            orbit=np.zeros(size * size, np.int64),
            halves=np.zeros((size + 1, size), np.int64),
            resolutions=new_resolutions(),
            pressure=np.zeros((size + 1, 64), np.int64),
            scratch=np.zeros(len(number), np.int64),
            number=number,
            lemmas=no_lemmas(),
            nodes=np.zeros(1, np.int64),
        )
        uncovered = (1 << size) - 1
        for level, (p, q) in enumerate(assumed):
            search.frames[level, FIRST], search.frames[level, SECOND] = number[p], number[q]
            uncovered ^= 1 << int(number[p]) | 1 << int(number[q])
            search.halves[self._top, level] = p
            add(self._grid, search, p, q)
        allowed = [uncovered & ~(1 << i) for i in range(size)]
        for i, j in (number[list(pair)].tolist() for pair in forbidden):
            allowed[i] &= ~(1 << j)
            allowed[j] &= ~(1 << i)
        partners[self._top], search.frames[self._top, UNCOVERED] = allowed, uncovered
        cut_impossible(self._grid, search, self._top)
        self._assumed, self._copies, self._possible, self.is_crowded = assumed, copies, True, False
        if copies:
            self._allowed = self._allowed_at_the_root()
            relevant = Relevant(copies, assumed, self._allowed)
            if relevant.is_crowded and self._is_finished_by(relevant.index(longest=1)):
                longest_lemma = 1  # a plan cannot split such a root, and all its lemmas might not fit
            self._search, self.is_crowded = replace(search, lemmas=relevant.index(longest_lemma)), relevant.is_crowded
            self._possible = apply_all_lemmas(self._grid, self._search, self._top)
        self._transcript = new_transcript(len(number), transcribe, len(self._search.lemmas.two_edges))

    def _is_finished_by(self, lemmas: Index) -> bool:
        """Whether they leave nothing to assume at the root. The search is left as it is."""
        search = self._search
        trial = replace(
            search, lemmas=lemmas, partners=search.partners.copy(), cut=search.cut.copy(), blamed=search.blamed.copy()
        )
        if not apply_all_lemmas(self._grid, trial, self._top) or self._top == search.needed:
            return True
        return not choose(self._grid, trial, self._top)

    def _allowed_at_the_root(self) -> list[Pair]:
        free, partners = self._search.free.tolist(), self._search.partners[self._top].tolist()
        pairs = combinations(range(len(free)), 2)
        return [(free[i], free[j]) for i, j in pairs if partners[i] >> j & partners[j] >> i & 1]

    @property
    def nodes(self) -> int:
        return int(self._search.nodes[0])

    def next_two_edge(self) -> Pair | None:
        """What the search would assume first; None if the root is finished, or has all its two-edges."""
        search = self._search
        if not self._possible or self._top == search.needed or not choose(self._grid, search, self._top):
            return None
        p, q = sorted(search.free[search.frames[self._top, [FIRST, SECOND]]].tolist())
        return p, q

    def estimate(self, draws: Array) -> float:
        """The mean of Knuth's estimates of the nodes, one for each row of random numbers below 1."""
        root, total = self._search.partners[self._top].copy(), 0.0
        for row in draws:
            total += probe(self._grid, self._search, self._transcript, self._top, row)
            self._search.partners[self._top] = root
        return total / len(draws)

    def exhaust(self, stop: Array) -> int:
        """REFUTED or FOUND; STOPPED if `stop[0]` was set; OVERFLOW if the transcript is too long for one line."""
        return refute_below(self._grid, self._search, self._transcript, self._top, stop) if self._possible else REFUTED

    def drop_lemmas(self) -> None:
        """Until `go_on`. Without them the tree is small enough to send to another machine."""
        self._search, self._copies = replace(self._search, lemmas=no_lemmas()), None

    def go_on(self, copies: Copies, stop: Array) -> int:
        """As `exhaust`, from the grid that was found, with more lemmas. The tree must have no transcript.

        Each node on the way back to the root first meets the new lemmas, and is then finished as a tree of its own.
        """
        self._search = search = replace(self._search, lemmas=Relevant(copies, self._assumed, self._allowed).index())
        for depth in reversed(range(self._top, search.needed + 1)):
            if depth < search.needed:
                forbid(self._grid, search, self._transcript, depth)
            if apply_all_lemmas(self._grid, search, depth):
                status = refute_below(self._grid, search, self._transcript, depth, stop)
                if status != REFUTED:
                    return status
        return REFUTED

    def two_edges(self) -> list[Pair]:
        """Of the grid that was found."""
        return two_edges_in(self._grid.mate)

    def line(self) -> bytes:
        """The certificate's line for a tree that is refuted."""
        proof, reasons = (self._transcript.text[k, : self._transcript.state[k]].tobytes() for k in (PROOF, REASONS))
        line = b'{"proof":%s,"reasons":[%s]' % (proof, reasons)
        if self._copies:
            origins = (origin_of(self._search.lemmas, lemma) for lemma in lemmas_used(self._transcript))
            placed = list(map(self._copies.placement, origins))
            line += b',"placed":' + json.dumps(placed, separators=(",", ":")).encode()
        return line + b"}\n"
