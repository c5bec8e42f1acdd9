"""A proof that every member of a family is admissible. See "Families" in docs/reference/certificates.md."""

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import Any, NamedTuple

from pyzrl.checkers.admissible import check_admissible
from pyzrl.checkers.families import CellPair, Family, cell_pair, what_family_proves
from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, is_integer, need, shortened
from pyzrl.checkers.rules import read_rules, switched_on

Gaps = tuple[int, int, int]
PairType = tuple[int, int, int, int, int]  # two places, and the classes of the three gaps

LARGEST_PARAMETER = 100
# A member that is nearly all holes needs few steps, so the file's length alone does not bound the work on it.
FREE_CELLS = 2_000_000
CELLS_PER_LINE = 100


class TypeStep(NamedTuple):
    rule: str
    half: int  # for saturation: 1 if the first cell is replaced, 2 if the second
    level: int
    offset: int


def read_integers(written: Any, count: int, what: str) -> list[int]:
    if not (isinstance(written, list) and len(written) == count and all(map(is_integer, written))):
        raise Invalid(f"{what} must be {count} whole numbers")
    return written


def gaps_of(pair: CellPair, t: int) -> Gaps:
    """From the start of the chain to the first cell, between the cells, and from the second to the end."""
    (i, _), (j, _) = pair
    return i, j - i, t + 1 - j


class FamilyProof:
    """One step for each type of pair, which must settle all pairs of that type in all members from `first` on."""

    def __init__(self, family: Family, rules: str, header: Json) -> None:
        self.family = family
        self.rules = switched_on(rules)
        parameters = [header.get("depth"), header.get("period"), header.get("first")]
        self.depth, self.period, self.first = read_integers(parameters, 3, "depth, period and first")
        need(self.depth >= 2 and self.period >= 1 and self.first >= 1, "depth >= 2, period >= 1 and first >= 1")
        if max(self.depth, self.period, self.first) > LARGEST_PARAMETER:
            raise Unreadable(f"too large: the limit for depth, period and first is {LARGEST_PARAMETER}")
        self.long = self.depth + 2  # a gap of this length can be stretched without a step noticing

        self.weights: dict[int, list[int]] = {}
        need(isinstance(header.get("inductions"), list), "the list of inductions is missing")
        for induction in header["inductions"]:
            need(isinstance(induction, dict) and is_integer(induction.get("level")), "an induction has no level")
            need(induction["level"] not in self.weights, "a level has two weight vectors")
            self.weights[induction["level"]] = read_integers(induction.get("weights"), 3, "weights")
        self.steps: dict[PairType, TypeStep] = {}

    def read_step(self, line: Json) -> None:
        places = line.get("places", [])
        need(isinstance(places, list) and len(places) == 2, "a type has two places")
        numbers = []
        for written in places:
            row, column = read_integers(written, 2, "a place")
            need(1 <= row <= len(self.family.table) and 1 <= column <= self.family.columns, "no such place")
            numbers.append((row - 1) * self.family.columns + (column - 1))
        left, middle, right = read_integers(line.get("gaps"), 3, "gaps")
        pair_type = (numbers[0], numbers[1], left, middle, right)
        need(pair_type not in self.steps, "this type has a step already")
        rest = [line.get("half", 0), line.get("level"), line.get("offset", 0)]
        half, level, offset = read_integers(rest, 3, "half, level and offset")
        self.steps[pair_type] = TypeStep(str(line.get("rule")), half, level, offset)

    def gap_class(self, gap: int) -> int:
        """Below the depth a gap is known exactly; from there on, only modulo the period."""
        return gap if gap < self.depth else self.depth + (gap - self.depth) % self.period

    def step_for(self, pair: CellPair, t: int) -> TypeStep:
        left, middle, right = gaps_of(pair, t)
        pair_type = (pair[0][1], pair[1][1], self.gap_class(left), self.gap_class(middle), self.gap_class(right))
        if pair_type not in self.steps:
            raise Invalid(f"there is no step for the type of {self.show(pair, t)}")
        return self.steps[pair_type]

    def show(self, pair: CellPair, t: int) -> str:
        n = self.family.columns
        return " and ".join(f"({p // n + 1},{p % n + 1}) at position {i}" for i, p in pair) + f", with t = {t}"

    def premises(self, step: TypeStep, pair: CellPair, t: int) -> list[CellPair]:
        """The pairs from which the step settles this pair of G_t. Raises Invalid if it does not apply."""
        family = self.family
        if step.rule not in self.rules:
            raise Invalid(f"the step {shortened(step.rule)} does not apply: it is none of the rules that are on")
        companion = family.companion(pair)
        if step.rule == "line" and companion is None:
            return []
        if step.rule == "saturation" and step.half in (1, 2):
            replaced, kept = pair if step.half == 1 else (pair[1], pair[0])
            twin = family.other_half(replaced, t)
            if twin is not None and twin != kept:
                return [cell_pair(twin, kept), cell_pair(replaced, twin)]
        if companion is not None:
            has_hole = family.entries[companion[0][1]] == "." or family.entries[companion[1][1]] == "."
            if step.rule == "hole" and has_hole:
                return []
            if step.rule == "transfer" and not has_hole:
                return [companion]
            if step.rule == "complementary":
                if family.other_half(pair[0], t) == pair[1] and family.other_half(companion[0], t) == companion[1]:
                    return []
        raise Invalid(f"the step {shortened(step.rule)} does not apply to {self.show(pair, t)}")

    def height(self, step: TypeStep, pair: CellPair, t: int) -> int:
        """The second part of a pair's rank; the first is its level."""
        weights = self.weights.get(step.level, [0, 0, 0])
        return step.offset + sum(weights[k] * gap for k, gap in enumerate(gaps_of(pair, t)))

    def falls(self, places: tuple[int, int], gaps: Gaps) -> list[int]:
        """Check the step at one pair. Returns how far the height falls to each premise on the same level."""
        t = sum(gaps) - 1
        pair = ((gaps[0], places[0]), (gaps[0] + gaps[1], places[1]))
        step = self.step_for(pair, t)
        found = []
        for premise in self.premises(step, pair, t):
            its_step = self.step_for(premise, t)
            if its_step.level < step.level:
                continue
            fall = self.height(step, pair, t) - self.height(its_step, premise, t)
            if its_step.level > step.level or fall <= 0:
                raise Invalid(f"the rank does not fall from {self.show(pair, t)}, to a premise")
            found.append(fall)
        return found

    def short_gaps(self) -> Iterator[Gaps]:
        """The gaps of the pairs that do not come from stretching a pair of a smaller member from `first` on."""
        longest = max(self.long, self.first + 1) + self.period - 1
        leading = range(longest + 1 if self.family.block_places else 1)  # else every cell is at position 0
        for gaps in product(leading, leading, range(1, longest + 1)):
            t = sum(gaps) - 1
            can_shrink = max(gaps) - self.period >= self.long and t - self.period >= self.first
            if t >= self.first and not can_shrink:
                yield gaps

    def places_at(self, gaps: Gaps) -> Iterable[tuple[int, int]]:
        """The places of all pairs of occupied cells that have these gaps."""
        fixed, block = self.family.fixed_places, self.family.block_places
        first_cell = fixed if gaps[0] == 0 else block
        if gaps[1] == 0:
            return combinations(first_cell, 2)
        return product(first_cell, block)

    def check(self) -> None:
        for gaps in self.short_gaps():
            stretchings = []
            for k in range(3):
                if gaps[k] >= self.long:
                    longer = list(gaps)
                    longer[k] += self.period
                    stretchings.append((longer[0], longer[1], longer[2]))
            for places in self.places_at(gaps):
                falls = self.falls(places, gaps)
                if len(falls) > 0:
                    for stretched in stretchings:
                        if self.falls(places, stretched) != falls:
                            raise Invalid(f"the fall in rank changes from the gaps {gaps} to {stretched}")


def verify_family(header: Json, reader: Reader) -> Json:
    family = Family(header.get("family"))
    rules = read_rules(header.get("rules"))
    claim = header.get("claim", {})
    need(isinstance(claim, dict) and set(claim) == {"admissible", "from"}, "the claim is malformed")
    start = claim["from"]
    need(claim["admissible"] is True and is_integer(start) and 0 <= start < 10**30, "the claim is malformed")
    proof = FamilyProof(family, rules, header)

    cells = 0
    for t in range(start, proof.first):
        opening = next(reader.objects, {})
        need(is_integer(opening.get("member")) and opening["member"] == t, f"expected the member {t}")
        member = family.member(t)
        check_admissible(member, rules, reader.section())
        cells += len(member.entries)
        if cells > FREE_CELLS + CELLS_PER_LINE * reader.lines_read:
            raise Unreadable(f"too large: the members up to {t} have {cells:,} cells, and nearly all are holes")
    for line in reader.objects:
        proof.read_step(line)
    proof.check()

    statement = what_family_proves(family, rules, start)
    return {
        "kind": "family",
        "admissible": True,
        "start": start,
        "rules": rules,
        "grid": family.table,
        "statement": statement,
        "outside_facts": [],
    }
