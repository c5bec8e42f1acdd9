"""The definitions, written as literally and slowly as possible. It shares no code with the package."""

from itertools import combinations, product


class Literal:
    def __init__(self, grid):
        self.label = {
            (r, c): f"a_{r}_{c}" if entry == "*" else entry
            for r, row in enumerate(grid.entries, 1)
            for c, entry in enumerate(row, 1)
            if entry != "."
        }
        self.edges = {x: [p for p in self.label if self.label[p] == x] for x in self.label.values()}
        self.two = {frozenset(cells): x for x, cells in self.edges.items() if len(cells) == 2}
        self.pairs = list(map(frozenset, combinations(self.label, 2)))

    def companion(self, pair):
        (r, c), (s, d) = pair
        return None if r == s or c == d else frozenset([(r, d), (s, c)])

    def swaps(self, pair):
        return [(pair ^ edge, edge) for edge in self.two if len(pair & edge) == 1]

    def costs(self, complementary=True, known=()):
        """The size of each settled pair; with `known` two-edges free, its number of transfers."""
        cost = dict.fromkeys(known, 0)
        while True:
            before = dict(cost)
            for pair in self.pairs:
                other, ways = self.companion(pair), [cost[pair]] if pair in cost else []
                if other is None:
                    ways.append(0)
                elif not other <= self.label.keys() or (complementary and {pair, other} <= self.two.keys()):
                    ways.append(1)
                elif other in cost:
                    ways.append(1 + cost[other])
                ways += [cost[a] + cost[b] for a, b in self.swaps(pair) if a in cost and b in cost]
                if ways:
                    cost[pair] = min(ways)
            if cost == before:
                return cost

    def lengths(self, measure):
        """The minimum for each pair of edges, or None where it is open."""
        cost = self.costs()
        resolved = {x: cost[edge] for edge, x in self.two.items() if edge in cost}
        if measure == "transfers":
            cost = self.costs(known=[edge for edge in self.two if edge in cost])
        found = {}
        for x, y in combinations(self.edges, 2):
            ways = [cost[pair] for pair in map(frozenset, product(self.edges[x], self.edges[y])) if pair in cost]
            extra = resolved.get(x, 0) + resolved.get(y, 0) if measure == "size" else 0
            found[frozenset([x, y])] = min(ways) + extra if ways else None
        return found

    def settled(self, rules="rw3plus"):
        done = set(self.costs(rules != "rw3"))
        while rules == "signed" and (
            new := [pair for pair in self.pairs if pair not in done and self._signs(pair, done)]
        ):
            done = set(self.costs(known=[*done, *new]))
        return done

    def _signs(self, start, done):
        reached, queue = {(start, 0)}, [(start, 0)]
        for pair, flips in queue:
            arcs = [(self.companion(pair), 1 - flips)] + [(a, flips) for a, b in self.swaps(pair) if b in done]
            queue += [arc for arc in arcs if arc not in reached]
            reached.update(arcs)
        return any(flips and (pair == start or {pair, start} <= self.two.keys()) for pair, flips in reached)

    def admissible(self, rules="rw3plus"):
        return len(self.settled(rules)) == len(self.pairs)

    def replay(self, proof, known):
        """Follow a derivation's JSON on the grid, with only the two-edges `known` resolved."""
        assert set(proof["lemmas"]) <= set(known)

        def same(pair):
            sides = [self.edges[self.label[p]] if self.label[p] in proof["lemmas"] else [p] for p in pair]
            return {frozenset(cells) for cells in product(*sides) if cells[0] != cells[1]}

        x, y = proof["target"]
        at = {frozenset(cells) for cells in product(self.edges[x], self.edges[y]) if cells[0] != cells[1]}
        last = None
        for step in [*filter(None, [proof.get("rectangle")]), *proof["path"]]:
            (r, s), (c, d) = step["rows"], step["columns"]
            assert r != s and c != d
            last = next(pair for pair in map(frozenset, ([(r, c), (s, d)], [(r, d), (s, c)])) if pair in at)
            other = self.companion(last)
            at = same(other) | {other} if other <= self.label.keys() else set()
        kind = proof["ground"]["kind"]
        if kind == "line":
            assert any(self.companion(pair) is None for pair in at)
        elif kind == "hole":
            assert not at
        elif kind == "identity":
            assert self.two[self.companion(last)] in proof["lemmas"]
        else:
            assert kind == "complementary" and {last, self.companion(last)} <= self.two.keys()
