"""Symbolic derivations are followed on the members themselves, in order and without a circle."""

import re
from itertools import combinations, groupby, product

import pytest
from family_support import first_failure, random_family, stored
from support import run

import pyzrl
from pyzrl.formats.families import row_names
from pyzrl.model.family import structure_of


class Member:
    def __init__(self, family, t):
        self.t, self.grid, self.names = t, pyzrl.Family(family.entries).member(t), row_names(family)
        self.block = structure_of(family).block
        self.at = {cell: label for label in self.grid.labels for cell in self.grid.cells_of(label)}
        self.resolved, self.lemmas = set(), {}

    def row(self, name, values):
        letter, _, index = name.partition("_")
        r = self.names.index(letter)
        if index:
            i = eval(index.strip("{}"), values)
            assert 1 <= i <= self.t
            return r + 1 + (i - 1) * len(self.block)
        return r + 1 + (r >= self.block.stop) * (self.t - 1) * len(self.block)

    def cells(self, label, values):
        """The cells that a name stands for. Block one-edges are U, U2, ... in reading order."""
        if place := re.fullmatch(r"[av]_(\w+)_(\d+)", label):
            return [(self.row(place[1], values), int(place[2]))]
        ones = [cell for cell in self.at if self.at[cell].startswith("a_")]
        if label == "W" or (label in self.grid.labels and "'" not in label):
            return ones[-1:] if label == "W" else list(self.grid.cells_of(label))
        name, index, _ = re.fullmatch(r"(.+)_\{?([^{}']+)\}?('*)", label).groups()
        k = eval(index, values)
        if name.startswith("U"):
            rows = [self.row(f"{self.names[r]}_{k}", values) for r in self.block]
            return [[cell for cell in ones if cell[0] in rows][int(name[1:] or 1) - 1]]
        return list(self.grid.cells_of(f"{name}_{k}"))

    def versions(self, pair):
        halves = [self.grid.cells_of(self.at[p]) if self.at[p] in self.resolved else [p] for p in pair]
        return {frozenset(cells) for cells in product(*halves)}

    def instances(self, proof):
        symbols = sorted(set(re.findall("[ij]", " ".join(proof.domain))))
        for numbers in product(range(self.t + 1), repeat=len(symbols)):
            values = dict(zip(symbols, numbers, strict=True), t=self.t)
            if holds(proof.domain, values):
                yield values

    def starts(self, proof, values):
        x, y = (self.cells(label, values) for label in proof.halves or proof.target)
        return [{*x, *y}] if proof.halves else [{p, q} for p, q in product(x, y)]

    def follow(self, start, case, values, known):
        """Whether the case's path leads from these cells to its ground."""
        at = self.versions(start) if len(start) == 2 else {frozenset(start)}
        diagonal = None
        for rows, (c, d), names in case.path:
            r, s = (self.row(name, values) for name in rows)
            both = [frozenset([(r, c), (s, d)]), frozenset([(r, d), (s, c)])]
            if r == s or c == d or not at & set(both):
                return False
            diagonal, other = both if both[0] in at else both[::-1]
            if not other <= self.at.keys():
                return case.ground == "hole"
            at = self.versions(other)
            if not other <= {cell for name in names for cell in self.cells(name, values)}:
                at |= self.versions(diagonal)  # both diagonals stood for the pair
        if case.ground in ("lemma", "step"):
            return bool(at & known[case.lemma])
        if case.ground == "complementary":
            return all(len({self.at[p] for p in pair}) == 1 for pair in (diagonal, other))
        if case.ground == "identity":
            return any(len(pair) == 1 for pair in at)
        return any(len({r for r, _ in pair}) == 1 or len({c for _, c in pair}) == 1 for pair in at)

    def prove(self, proof, values, so_far=frozenset()):
        """The cell pairs that the derivation settles for these values."""
        for lemma in proof.inductions:
            if lemma.name not in self.lemmas:
                self.lemmas[lemma.name] = self.prove_all(lemma)
        cases = [case for case in proof.cases if holds(case.when, values)]
        settled = set()
        for case in cases:
            good = [x for x in self.starts(proof, values) if self.follow(x, case, values, self.lemmas | {None: so_far})]
            assert good, (proof.target, case, values)
            settled |= {pair for x in good for pair in (self.versions(x) if len(x) == 2 else [frozenset(x)])}
        return settled

    def prove_all(self, proof):
        levels = groupby(sorted(self.instances(proof), key=lambda v: measure(proof, v)), lambda v: measure(proof, v))
        settled = set()
        for _, instances in levels:
            found = [self.prove(proof, values, settled) for values in instances]
            assert all(found), proof.target
            settled = settled.union(*found)
        return settled

    def resolve(self, resolutions):
        for _, run_ in groupby(
            resolutions, lambda proof: (proof.falls, proof.falls and without_parity(proof.domain[1:]))
        ):
            turns = [(measure(proof, v), k, proof, v) for k, proof in enumerate(run_) for v in self.instances(proof)]
            for _, _, proof, values in sorted(turns, key=lambda turn: turn[:2]):
                label = self.at[self.cells(proof.target[0], values)[0]]
                if label not in self.resolved and self.prove(proof, values):
                    self.resolved.add(label)


def without_parity(conditions):
    return [condition for condition in conditions if not condition.endswith(("i even", "i odd"))]


def holds(conditions, values):
    text = " and ".join(conditions).replace(" = ", " == ")
    return eval(
        re.sub(r"(\S+) (even|odd)", lambda x: f"({x[1]}) % 2 == {int(x[2] == 'odd')}", text) or "1", dict(values)
    )


def measure(proof, values):
    return [eval(name.replace("|j-i|", "abs(j-i)"), dict(values)) for name in proof.falls]


def assert_complete(family, members, start=0):
    proofs = list(pyzrl.derive_all(family, resolutions=True, start=start))
    for t in members:
        member = Member(family, t)
        member.resolve([proof for proof in proofs if proof.is_resolution])
        assert len(member.resolved) == member.grid.two_edges
        settled = set().union(*(member.prove_all(proof) for proof in proofs if not proof.is_resolution))
        assert settled >= {
            frozenset(pair) for pair in combinations(member.at, 2) if len({*map(member.at.get, pair)}) == 2
        }
    return proofs


@pytest.mark.parametrize(("name", "start"), [("kt", 0), ("deep", 0), ("parity", 0), ("from_1", 1)])
@pytest.mark.slow
def test_every_row_holds_and_nothing_is_missing(name, start):
    assert_complete(stored(name), [*range(start, 5), 9, 12], start)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_on_random_families(seed):
    families = (random_family(k) for k in range(100 * seed, 100 * seed + 100))
    for family in [family for family in families if first_failure(family, 12) is None][:3]:
        assert_complete(family, [0, 1, 2, 3, 7])


def edges_of(member, labels, values):
    return frozenset(member.at[member.cells(label, values)[0]] for label in labels)


def assert_true_of(member, proof, costs):
    """Its domain, its grounds and its marks, at all values that the printed conditions allow. Counts the marks."""
    symbols, marks = sorted(set(re.findall(r"_\{?([ij])", " ".join(proof.target)))), 0
    for numbers in product(range(-5, member.t + 6), repeat=len(symbols)):
        values = dict(zip(symbols, numbers, strict=True), t=member.t)
        if not holds(proof.domain, values):
            continue
        assert all(0 <= number <= member.t for number in numbers), (proof.domain, values)
        edges = edges_of(member, proof.target, values)
        cases = [case for case in proof.cases if holds(case.when, values)]
        if not proof.is_resolution:
            assert cases and (len(edges) == 2 or len({label.count("'") for label in proof.target}) == 2), (
                proof.target,
                values,
            )
        for case in cases:
            end = case.path[-1].pair if case.path else proof.halves or proof.target
            if case.ground in ("line", "identity"):
                one_edge = len(edges_of(member, end, values)) == 1
                halves = end[0] != end[1] and all(re.search("^v_|'", label) for label in end)
                assert one_edge == (case.ground == "identity") or (one_edge and halves), (proof.target, case, values)
            if case.minimal:
                cost = costs[edges]
                assert cost >= len(case.path) if len(edges) == 1 else cost == len(case.path), (
                    proof.target,
                    case,
                    values,
                )
                marks += 1
    return marks


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("minimal", 0),
        *(pytest.param(*x, marks=pytest.mark.slow) for x in [("kt", 0), ("deep", 0), ("parity", 0), ("from_1", 1)]),
    ],
)
def test_domains_grounds_and_minimality_are_true_of_the_members(name, start):
    family, marks = stored(name), 0
    found = pyzrl.derive_all(family, resolutions=True, start=start)
    proofs = {id(part): part for proof in found for part in (*proof.inductions, proof)}.values()
    for t in (*range(start, 4), 7):
        member = Member(family, t)
        concrete = pyzrl.derive_all(member.grid, resolutions=True)
        # On a grid, a resolution's transfers count from the companion of its own rectangle.
        costs = {frozenset(proof.target): proof.cost + bool(proof.rectangle) for proof in concrete}
        marks += sum(assert_true_of(member, proof, costs) for proof in proofs)
    assert marks > (3000 if name == "kt" else 100)


def test_the_resolutions_before_a_pair_do_not_lengthen_its_paths():
    alone, full = (pyzrl.derive("U_i", "b_1", grid=stored("minimal"), full=full) for full in (False, True))
    assert [case[:3] for case in full.cases] == [case[:3] for case in alone.cases]
    assert not any(case.minimal and len(case.path) == 3 for lemma in full.proofs[-1].inductions for case in lemma.cases)


@pytest.mark.parametrize(
    ("labels", "domain"),
    [
        (("P_0", "P_t"), ("t >= 1",)),
        (("P_{i+3}", "W"), ("i >= 0", "i <= t-3")),
        (("P_{i-2}", "W"), ("i >= 2", "i <= t")),
        (("U_i", "U_j"), ("i >= 1", "i <= t", "i != j", "j >= 1", "j <= t")),
    ],
)
def test_a_domain_has_both_bounds_and_two_edges(labels, domain):
    assert pyzrl.derive(*labels, grid="kt").domain == domain


@pytest.mark.slow
def test_links_that_take_turns_are_resolved():
    family = stored("slow_derive")
    last = pyzrl.derive("Q_i", grid=family, full=True)
    for t in (0, 1, 2, 3, 8, 9):
        member = Member(family, t)
        member.resolve([*last.proofs, last])
        assert len(member.resolved) == member.grid.two_edges


def test_the_search_for_an_argument_gives_up_and_says_so(monkeypatch):
    monkeypatch.setattr("pyzrl.families.symbolic.reasoning._VISITS_A_KIND", 10)
    proof = pyzrl.derive("P_i", grid=stored("slow_derive"))
    assert proof.certified and "no short symbolic argument was found" in str(proof)


def test_cases_and_inductions_as_text():
    out = run("derive", "P_i", "a_10_4", "--grid", "kt").out
    assert "rows 10, r_{i+1}; columns 2, 4" in out and out.count("1 transfer, the minimum throughout") == 2
    out = run("derive", "P_i", "U_j").out
    assert "induction on |j-i|" in out and "Step i >= j+2" in out and "Base case i = j " in out
    assert "induction on t-i" in run("derive", "P_i", "--grid", "kt").out
    assert run("derive", "Q_{t-1}", "b3", "--grid", "kt", "--format", "json").json["domain"] == ["t >= 1"]


@pytest.mark.slow
def test_the_appendix_is_no_longer_than_the_papers():
    ran = run("derive", "--all", "--grid", "kt", "--format", "latex")
    rows = int(re.search(r"These tables have (\d+) rows. Xi and Chang print 447", ran.out)[1])
    printed = [line for line in ran.out.splitlines() if line.startswith(r"\raggedright")]
    assert rows == len(printed) <= 447 and "z_{RL}(m,5) = 3m + 5" in ran.out


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["P_i", "R_j", "--grid", "kt"], 2, "not one edge"),
        (["P_100", "W", "--grid", "kt"], 2, "--t"),
        (["U_0", "W", "--grid", "kt"], 2, "no member has"),
        (["U_i", "--grid", "kt"], 2, "one-edge"),
        (["P_i", "W", "--rules", "weak"], 2, "built-in closures"),
        (["P_i", "W", "--rules", "rw3"], 3, "t = 0 is not admissible"),
    ],
)
def test_questions_without_an_answer(arguments, status, message):
    ran = run("derive", *arguments)
    assert (ran.status, ran.out) == (status, "") and message in ran.err
