"""A family's certificate, for the checker in coq/Families.v."""

from collections.abc import Iterable
from math import comb
from typing import Any

from pyzrl.checkers.all_members import FamilyProof, TypeStep
from pyzrl.checkers.families import Family
from pyzrl.checkers.reading import Json, Reader
from pyzrl.formal import statements
from pyzrl.formal.data import Datum, data_file, signed
from pyzrl.formal.grids import RULE_NUMBERS, require_small_grid, steps_datum
from pyzrl.formal.limits import MOST_TYPE_CHECKS, MOST_TYPES, require_at_most
from pyzrl.formal.project import Translation

_STAY, _UP, _DOWN = range(3)
_SATURATION = 3  # plus the half that is replaced, 1 or 2


class FamilyClaim:
    """What a certificate's first line says. Raises TooLarge if Coq could not check it."""

    def __init__(self, header: Json) -> None:
        self.family = family = Family(header.get("family"))
        self._proof = proof = FamilyProof(family, "rw3plus", header)
        require_small_grid(family.member(proof.first))
        fixed, block = len(family.fixed_places), len(family.block_places)
        cases = max(proof.depth + 2, proof.first + 1) + proof.period
        checks = cases * (fixed**2 + cases * fixed * block + cases**2 * block**2)
        require_at_most(MOST_TYPE_CHECKS, checks, "cases for the pairs of a family")
        classes, places = proof.depth + proof.period, len(family.block_rows) * family.columns
        types = classes * (len(family.entries) + classes * places) ** 2
        require_at_most(MOST_TYPES, types, "types of pairs in a family")

        # The types cover every member from `first` on, even if the certificate claims fewer.
        self.start: int = min(header["claim"]["from"], proof.first)
        seed, second = family.member(0), family.member(1)
        self.rows, self.columns, self.one_edges, self.total = seed.rows, seed.columns, len(seed.one_edges), seed.total
        self.height = len(family.block_rows)
        self.more_one_edges, self.more_total = len(second.one_edges) - self.one_edges, second.total - self.total
        self.least_rows = self.rows + self.start * self.height

        # Coq numbers the block's rows first, so that no row of its table of steps starts with a long empty run.
        self._order = [*family.block_rows, *(r for r in range(len(family.table)) if r not in family.block_rows)]
        self._number_of_row = {r: number for number, r in enumerate(self._order)}

    @property
    def is_limited(self) -> bool:
        return self.one_edges == self.rows + comb(self.columns, 2) and self.more_one_edges == self.height

    @property
    def is_at_cell_bound(self) -> bool:
        seed_is = self.total == (self.rows * self.columns + self.one_edges) // 2
        return self.is_limited and seed_is and 2 * self.more_total == self.height * (self.columns + 1)

    def module(self, reader: Reader) -> str:
        """A file whose lemma `checked` is the hypothesis of `check_family_sound`."""
        proof = self._proof
        members = []
        for t in range(self.start, proof.first):
            next(reader.objects)  # it names the member
            members.append(self._member_steps(t, reader.section()))
        for line in reader.objects:
            proof.read_step(line)
        data: dict[str, Datum] = {
            "written": self._written(),
            "steps": [proof.depth, proof.period, proof.first, members, self._types()],
        }
        seed = f"{self.rows} {self.columns} {self.one_edges} {self.total}"
        claim = f"check_family {seed} {self.height} {self.more_one_edges} {self.more_total} {self.start} written steps"
        comment = f"A family with {self.rows} fixed rows and {self.columns} columns, and the steps of its proof."
        return data_file(comment, ["Families"], data, claim)

    def cell_bound_lemma(self, module: str) -> str:
        """A term that takes `least_rows <= m` and `m %% height = ...` to `at_cell_bound m columns`."""
        numbers = f"(erefl {self.least_rows}) (erefl {self.rows % self.height})"
        return f"members_at_cell_bound (check_family_sound {module}.checked) erefl erefl erefl isT {numbers}"

    def _place(self, place: int) -> tuple[int, int]:
        row, column = divmod(place, self.columns)
        return self._number_of_row[row], column

    def _link(self, place: int) -> Datum:
        family = self.family
        if family.entries[place] == ".":
            return 0
        for direction, links in [
            (_UP, family.forward),
            (_UP, family.first_port),
            (_DOWN, family.backward),
            (_DOWN, family.last_port),
        ]:
            if place in links:
                in_block, in_fixed = links[place]
                return [direction, *self._place(in_block), *self._place(in_fixed)]
        twin = self._place(family.twin.get(place, place))
        return [_STAY, *twin, *twin]

    def _written(self) -> Datum:
        """For `read_family`."""
        links = [[self._link(r * self.columns + c) for c in range(self.columns)] for r in self._order]
        return [range(self.height, len(self._order)), range(self.height), links]

    def _member_steps(self, t: int, steps: Iterable[Json]) -> Datum:
        """For `read_member_steps`, which names a row of G_t by its position and its row in the written family."""
        fixed = [(0, number) for number in range(self.height, len(self._order))]
        blocks = [(position, number) for position in range(1, t + 1) for number in range(self.height)]
        before = self.family.block_rows.start
        rows = fixed[:before] + blocks + fixed[before:]
        return [(rule, *rows[r], c, *rows[s], d) for rule, r, c, s, d in steps_datum(steps)]

    def _types(self) -> Datum:
        """For `read_types`. A type that no pair has is left out, since the checker in Python allows any such line."""
        proof = self._proof
        levels = {level: number for number, level in enumerate(sorted({step.level for step in proof.steps.values()}))}
        table: list[Any] = []
        for (p, q, *gaps), step in proof.steps.items():
            if self._can_occur(p, q, gaps):
                branch = table
                for index in (*gaps, *self._place(p), *self._place(q)):
                    while len(branch) <= index:
                        branch.append([])
                    branch = branch[index]
                branch += self._step(step, levels[step.level])
        return table

    def _can_occur(self, p: int, q: int, gaps: list[int]) -> bool:
        are_fixed = [place // self.columns not in self.family.block_rows for place in (p, q)]
        are_classes = all(0 <= gap < self._proof.depth + self._proof.period for gap in gaps)
        return are_classes and are_fixed == [gaps[0] == 0, gaps[0] + gaps[1] == 0]

    def _step(self, step: TypeStep, level: int) -> list[int]:
        """The weights of the gaps i, j - i and t + 1 - j become those of i and j. Ranks are compared for one t."""
        is_saturation = step.rule == "saturation" and step.half in (1, 2)
        rule = _SATURATION + step.half if is_saturation else RULE_NUMBERS.get(step.rule, 0)
        before, between, after = self._proof.weights.get(step.level, [0, 0, 0])
        height = [step.offset, before - between, between - after]
        return [rule, level, *map(signed, height)] if any(height) else [rule, level]


def translate_family(header: Json, reader: Reader) -> Translation:
    claim = FamilyClaim(header)
    n, members = claim.columns, "(check_family_sound FamilyData.checked)"
    rows, total = f"{claim.rows} + t * {claim.height}", f"{claim.total} + t * {claim.more_total}"
    late = f" {claim.start} <= t ->" * (claim.start > 0)
    introduction = f"move=> t{' late' * (claim.start > 0)};"
    is_late = "late" if claim.start > 0 else "(leq0n t)"
    if claim.is_at_cell_bound:
        statement, proof = statements.at_cell_bound(n, claim.least_rows, claim.height)
        residue = "residue" if claim.height > 1 else "(modn1 m)"
        proof += f"\nexact ({claim.cell_bound_lemma('FamilyData')} large {residue})."
    elif claim.is_limited:
        statement = f"forall t,{late} {statements.attained(rows, n, total)}"
        proof = f"{introduction} exact (members_attained {members} erefl {is_late})."
    else:
        one_edges = f"{claim.one_edges} + t * {claim.more_one_edges}"
        statement = f"forall t,{late} {statements.has_rank(rows, n, one_edges, total)}"
        proof = f"{introduction} exact (witness_rank (check_family_sound FamilyData.checked {is_late}))."
    return Translation({"FamilyData": claim.module(reader)}, statement, ("Families", "Bounds", "Claims"), proof)
