"""A proof that no accepted grid on one skeleton has enough two-edges. See "Values" in docs/reference/certificates.md.

The pair of cells p < q is written as the number p * cells + q. A set of possible two-edges is an integer with one
bit for each, so `a & b` is the intersection of two sets, `a | b` their union, and `a & ~b` their difference.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from pyzrl.checkers.grids import Grid
from pyzrl.checkers.parts import placed_edges
from pyzrl.checkers.reading import Invalid, Json, Reader, is_integer, need, parse_object
from pyzrl.checkers.reducible import check_reducible
from pyzrl.checkers.skeletons import Rows, read_permutation


class Node(NamedTuple):
    """The accepted grids with enough two-edges that have the `assumed` ones. Their others are all `allowed`."""

    assumed: list[int]
    assumed_set: int
    allowed: int


class Skeleton:
    """The one-edges, and how many of the other cells may be holes if the grid is to have `needed` two-edges."""

    def __init__(self, rows: Rows, columns: int, rules: str, needed: int, second_order: bool) -> None:
        self.rows = rows
        self.columns = columns
        self.rules = rules
        self.second_order = second_order  # for z_2, "accepted" means irreducible
        self.lemmas: list[int] = []  # sets of two-edges that no irreducible grid has all of
        self.parts: dict[int, Grid] = {}  # reducible grids, whose copies are further lemmas
        self.cells = len(rows) * columns
        self.one_edges = {r * columns + c for r, row in enumerate(rows) for c in row}
        free = [p for p in range(self.cells) if p not in self.one_edges]
        self.most_holes = len(free) - 2 * needed

        self.bit: dict[int, int] = {}  # of each possible two-edge
        self.touching = dict.fromkeys(free, 0)  # the set of those at each free cell
        for k, (p, q) in enumerate(combinations(free, 2)):
            self.bit[p * self.cells + q] = 1 << k
            self.touching[p] |= 1 << k
            self.touching[q] |= 1 << k
        self.root = Node([], 0, (1 << len(self.bit)) - 1)

        every_cell = range(self.cells)
        self.pair = [[min(p, q) * self.cells + max(p, q) for q in every_cell] for p in every_cell]
        self.companion: dict[int, int] = {}  # of each pair that is not on a line
        for p, q in combinations(range(self.cells), 2):
            r, c = divmod(p, columns)
            s, d = divmod(q, columns)
            if r != s and c != d:
                self.companion[p * self.cells + q] = (r * columns + d) * self.cells + (s * columns + c)

    def bit_of(self, two_edge: Any) -> int:
        if type(two_edge) is not int or two_edge not in self.bit:
            raise Invalid("a two-edge must be a pair of cells without one-edges")
        return self.bit[two_edge]

    def read_symmetry(self, written: Any) -> list[int]:
        """A permutation of the rows and one of the columns that keep the one-edges, as a map of the cells."""
        need(isinstance(written, dict), "a symmetry has rows and columns")
        rows = read_permutation(written.get("rows"), len(self.rows))
        columns = read_permutation(written.get("columns"), self.columns)
        symmetry = [r * self.columns + c for r in rows for c in columns]
        need({symmetry[p] for p in self.one_edges} == self.one_edges, "the permutation does not keep the skeleton")
        return symmetry

    def image(self, two_edge: int, symmetry: list[int]) -> int:
        p, q = divmod(two_edge, self.cells)
        return self.pair[symmetry[p]][symmetry[q]]

    def assuming(self, node: Node, two_edge: Any) -> Node:
        bit = self.bit_of(two_edge)
        need(node.allowed & bit, "the assumed two-edge is not allowed here")
        p, q = divmod(two_edge, self.cells)
        allowed = node.allowed & ~self.touching[p] & ~self.touching[q]
        return Node([*node.assumed, two_edge], node.assumed_set | bit, allowed)

    def forbidding(self, node: Node, two_edge: int) -> Node:
        return Node(node.assumed, node.assumed_set, node.allowed & ~self.bit[two_edge])

    def forbidding_image(self, node: Node, two_edge: Any, symmetry: list[int]) -> Node:
        """If no grid of the node has the two-edge, none has its image under a symmetry of the node."""
        need(not (node.allowed | node.assumed_set) & self.bit_of(two_edge), "the two-edge is not forbidden yet")
        for assumed in node.assumed:
            need(self.image(assumed, symmetry) in node.assumed, "the permutation does not keep the assumptions")
        return self.forbidding(node, self.image(two_edge, symmetry))

    def read_two_edges(self, written: Any) -> tuple[int, dict[int, int]]:
        """Disjoint two-edges: as a set, and as the other half of each of their cells."""
        need(isinstance(written, list), "expected a list of two-edges")
        two_edges = 0
        other_half = {}
        for two_edge in written:
            two_edges |= self.bit_of(two_edge)
            p, q = divmod(two_edge, self.cells)
            other_half[p] = q
            other_half[q] = p
        need(len(other_half) == 2 * len(written), "two two-edges share a cell")
        return two_edges, other_half

    def check_placement(self, placement: Any) -> int:
        """A copy of a reducible part. Returns its two-edges, which no irreducible grid has all of."""
        one_edges, two_edges = placed_edges(self.parts, placement, len(self.rows), self.columns)
        need(self.one_edges.issuperset(one_edges), "a placement puts a one-edge where the skeleton has none")
        return self.read_two_edges([self.pair[p][q] for p, q in two_edges])[0]

    def check_closed_set(self, reason: Any) -> int:
        """The four conditions of "Not admissible". Returns the two-edges, which no accepted grid has all of."""
        need(isinstance(reason, list) and len(reason) == 2, "a reason is two-edges and pairs")
        two_edges, other_half = self.read_two_edges(reason[0])
        need(isinstance(reason[1], list) and len(reason[1]) > 0, "the set of unsettled pairs is empty")

        signs = {}
        for written in reason[1]:  # 1. Each pair comes with its companion, which has the opposite sign.
            if type(written) is not int or abs(written) not in self.companion:
                raise Invalid("a pair of a reason lies on a line, or is no pair")
            sign = 1 if written > 0 else -1
            signs[abs(written)] = sign
            signs[self.companion[abs(written)]] = -sign

        unresolved = [two_edge for two_edge in reason[0] if two_edge in signs]
        if self.second_order and len(unresolved) > 0:
            raise Invalid("a set of pairs with a two-edge in it does not show a grid to be reducible")
        stays_alone = set(self.one_edges)  # the occupied cells that saturation cannot replace
        for two_edge in unresolved:
            stays_alone.update(divmod(two_edge, self.cells))
            if self.rules != "rw3" and self.companion[two_edge] in unresolved:  # 2.
                raise Invalid("a pair of a reason is complementary")
            if self.rules == "signed" and signs[two_edge] != 1:  # 4.
                raise Invalid("a two-edge of a reason has the sign -1")

        for pair, sign in signs.items():
            p, q = divmod(pair, self.cells)
            for half, kept in ((p, q), (q, p)):
                if half not in stays_alone:
                    if half not in other_half:
                        raise Invalid("a pair of a reason has a cell that may be a hole")
                    swapped = self.pair[other_half[half]][kept]
                    if swapped not in signs:  # 3.
                        raise Invalid("saturation could enter a pair of a reason")
                    if signs[swapped] != sign and self.rules == "signed":  # 4.
                        raise Invalid("the signs of a reason do not fit")
        return two_edges


class Part:
    """One line that shows a node to have no grid: its reasons, and a tree of steps."""

    def __init__(self, skeleton: Skeleton, symmetries: list[list[int]], line: Json) -> None:
        self.skeleton = skeleton
        self.symmetries = symmetries
        need(isinstance(line.get("reasons"), list), "the reasons are missing")
        self.reasons = [skeleton.check_closed_set(reason) for reason in line["reasons"]]
        need(isinstance(line.get("placed", []), list), "the placements must be a list")
        self.lemmas = skeleton.lemmas + [skeleton.check_placement(placement) for placement in line.get("placed", [])]

    def refute(self, node: Node, proof: Any) -> None:
        """If this returns, the node has no grid."""
        skeleton = self.skeleton
        if not (
            isinstance(proof, list) and len(proof) == 2 and isinstance(proof[0], list) and isinstance(proof[1], list)
        ):
            raise Invalid("a proof is a list of steps and a list of cuts")
        steps, cuts = proof

        allowed = node.allowed
        for cut in cuts:
            if type(cut) is not int or not -len(self.lemmas) <= cut < len(self.reasons):
                raise Invalid("a cut names no reason")
            reason = self.reasons[cut] if cut >= 0 else self.lemmas[-1 - cut]
            missing = reason & ~node.assumed_set
            if missing == 0:
                return
            if missing & (missing - 1) != 0:  # it has more than one bit
                raise Invalid("a reason does not apply: two of its two-edges are not assumed")
            allowed &= ~missing
        node = Node(node.assumed, node.assumed_set, allowed)

        for step in steps:
            need(isinstance(step, list) and len(step) == 2, "a step is a two-edge, and a proof or a symmetry")
            two_edge, argument = step
            if is_integer(argument):
                need(0 <= argument < len(self.symmetries), "a step names no symmetry")
                node = skeleton.forbidding_image(node, two_edge, self.symmetries[argument])
            else:
                self.refute(skeleton.assuming(node, two_edge), argument)
                node = skeleton.forbidding(node, two_edge)

        # A free cell that no allowed two-edge touches is a half of an assumed one, or else a hole.
        untouched = [cell for cell, touching in skeleton.touching.items() if node.allowed & touching == 0]
        if len(untouched) - 2 * len(node.assumed) <= skeleton.most_holes:
            raise Invalid("a case is missing: the grid could still have enough two-edges")


def check_part(skeleton: Skeleton, symmetries: list[list[int]], node: Node, text: str) -> None:
    line = parse_object(text)
    Part(skeleton, symmetries, line).refute(node, line.get("proof"))


def read_lemmas(skeleton: Skeleton, count: Any, reader: Reader) -> list[int]:
    """Each is some two-edges that make the skeleton reducible: by a shorter sum, or as the image of an earlier one."""
    need(is_integer(count) and (count == 0 or skeleton.second_order), "only a proof for z_2 has lemmas")
    lemmas: list[list[int]] = []
    for _ in range(count):
        line = next(reader.objects, {})
        if "copy" in line:
            need(is_integer(line["copy"]) and 0 <= line["copy"] < len(lemmas), "a copy names no earlier lemma")
            symmetry = skeleton.read_symmetry(line)
            lemmas.append([skeleton.image(two_edge, symmetry) for two_edge in lemmas[line["copy"]]])
        else:
            _, other_half = skeleton.read_two_edges(line.get("lemma"))
            entries = ["*" if p in skeleton.one_edges else "." for p in range(skeleton.cells)]
            for p, q in other_half.items():
                entries[p] = str(min(p, q))
            n = skeleton.columns
            check_reducible(Grid([entries[r * n : (r + 1) * n] for r in range(len(skeleton.rows))]), line)
            lemmas.append(line["lemma"])
    return [skeleton.read_two_edges(lemma)[0] for lemma in lemmas]


def parts_of(skeleton: Skeleton, reader: Reader) -> Iterator[tuple[Any, ...]]:
    """Follow one skeleton's lines. Yields the arguments of `check_part` for each line that has a proof.

    Such a line is taken at its word here, so the skeleton is excluded only if all those checks pass too.
    """
    opening = next(reader.objects, {})
    need(isinstance(opening.get("symmetries"), list), "expected the symmetries of the next skeleton")
    symmetries = [skeleton.read_symmetry(written) for written in opening["symmetries"]]
    skeleton.lemmas = read_lemmas(skeleton, opening.get("lemmas"), reader)
    nodes = [skeleton.root]
    for text in reader.texts:
        line: Json = {"proof": None} if text.startswith('{"proof":') else parse_object(text)
        if "proof" in line:
            finished = nodes.pop()
            yield skeleton, symmetries, finished, text
            if len(nodes) == 0:
                return
            nodes[-1] = skeleton.forbidding(nodes[-1], finished.assumed[-1])
        elif "assume" in line:
            nodes.append(skeleton.assuming(nodes[-1], line["assume"]))
        else:
            nodes[-1] = skeleton.forbidding_image(nodes[-1], line.get("image"), skeleton.read_symmetry(line))
    raise Invalid("the file stops before the skeleton is excluded")
