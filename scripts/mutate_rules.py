"""Test the prover by mutation: python scripts/mutate_rules.py [--mutants 200] [--grids 40] [--seed 0] FILE...

A mutant is a rule file with one literal dropped or negated, or with two arguments of one atom swapped. Whatever is
proved of it is held against clingo's answer sets and the built-in closures on random grids. The status is 1 if a claim
is false.
"""

import argparse
import random
import sys
import tempfile
from collections import Counter
from functools import cache
from itertools import combinations
from pathlib import Path

import clingo
from clingo import ast

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.formats import facts
from pyzrl.model.grid import Grid, board_of
from pyzrl.rule_proofs.placing import Placing
from pyzrl.rule_proofs.reading import NotUnderstood
from pyzrl.rule_proofs.solver import Solver
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit

#: Grids on which the built-in closures differ, or a known unsound rule fails. Random ones seldom do that.
TELLING = (
    "1 2 / 2 1",
    "* 1 / 1 *",
    "* * / * *",
    "4 1 / 4 3 / 3 2 / 2 1",
    "1 3 / 2 1 / 4 3 / 2 4",
    "3 * / 1 2 / 2 * / 1 3",
    "3 1 3 / 4 2 2 / * 4 1",
    "4 5 / 2 3 / 5 3 / 1 4 / 1 2",
    "* * . * / 6 5 4 4 / 3 2 3 6 / 2 1 1 5",
    ".",
)
SECONDS = 60  # for one mutant


def sample_of_grids(number, seed):
    """The telling grids, and random ones with many two-edges."""
    rng = random.Random(seed)
    grids = [Grid(row.split() for row in text.split("/")) for text in TELLING]
    for _ in range(number):
        rows, columns = rng.choice([(2, 3), (3, 2), (3, 3), (4, 2), (2, 4), (4, 3), (3, 4)])
        pairs = rng.randint(rows * columns // 4, rows * columns // 2)
        entries = [str(k) for k in range(1, pairs + 1)] * 2
        entries += rng.choices("**.", k=rows * columns - len(entries))
        rng.shuffle(entries)
        grids.append(Grid(entries[r * columns : (r + 1) * columns] for r in range(rows)))
    return grids


def swaps(literal):
    """The literal with two arguments exchanged, in each way."""
    atom = getattr(literal, "atom", None) if literal.ast_type == ast.ASTType.Literal else None
    if atom is not None and atom.ast_type == ast.ASTType.Comparison:
        guard = atom.guards[0]
        yield literal.update(atom=atom.update(term=guard.term, guards=[guard.update(term=atom.term)]))
    elif (
        atom is not None and atom.ast_type == ast.ASTType.SymbolicAtom and atom.symbol.ast_type == ast.ASTType.Function
    ):
        for i, j in combinations(range(len(atom.symbol.arguments)), 2):
            arguments = list(atom.symbol.arguments)
            arguments[i], arguments[j] = arguments[j], arguments[i]
            yield literal.update(atom=atom.update(symbol=atom.symbol.update(arguments=arguments)))


def changes(rule):
    """Each mutation of one rule, with its kind."""
    body = list(rule.body)
    for head in swaps(rule.head):
        yield "swap", rule.update(head=head)
    for k, literal in enumerate(body):
        yield "drop", rule.update(body=body[:k] + body[k + 1 :])
        if literal.ast_type == ast.ASTType.Literal:
            sign = ast.Sign.Negation if literal.sign == ast.Sign.NoSign else ast.Sign.NoSign
            yield "negate", rule.update(body=[*body[:k], literal.update(sign=sign), *body[k + 1 :]])
        for swapped in swaps(literal):
            yield "swap", rule.update(body=[*body[:k], swapped, *body[k + 1 :]])


def mutants(files):
    """The kind, the changed rule and the whole text of each. A rule of an included file is changed only once."""
    seen = set()
    for file in files:
        rules = rulesets.load(file)
        texts = [str(rule.statement) for rule in (*rules.rules, *rules.directives)]
        for k, rule in enumerate(rules.rules):
            if not (rule.is_built_in and texts[k] in seen):
                seen.add(texts[k])
                for kind, changed in changes(rule.statement):
                    yield kind, f"{rule.place}: {changed}", "\n".join([*texts[:k], str(changed), *texts[k + 1 :]])


@cache
def landmark(name, grid):
    """The verdict of a built-in closure, and its pairs of cells."""
    closure, board = engines.compute(grid, rulesets.load(name), "auto", Detail.RELATIONS), board_of(grid)
    occupied = [p for p, label in enumerate(board.label) if label]
    pairs = (pair for pair in combinations(occupied, 2) if closure.settled(pair))
    return closure.admissible, {frozenset(map(board.cell, pair)) for pair in pairs}


def answer_sets(rules, grid):
    """Up to two, each as the arguments of its atoms by signature."""

    def plain(term):
        if term.type == clingo.SymbolType.Number:
            return term.number
        if term.type == clingo.SymbolType.String:
            return term.string
        return term.name or tuple(map(plain, term.arguments))

    control = clingo.Control(["--models=2"], logger=lambda *_: None)
    control.add("base", [], "\n".join([rules.text, *facts.lines(grid)]))
    control.ground([("base", [])])
    found = []
    with control.solve(yield_=True) as models:
        for model in models:
            found.append({})
            for atom in model.symbols(atoms=True):
                if atom.name in ("settled", "certified", "same", "perp", "identified", "orthogonal", "merged"):
                    found[-1].setdefault((atom.name, len(atom.arguments)), set()).add(tuple(map(plain, atom.arguments)))
                elif not atom.arguments:
                    found[-1][atom.name, 0] = {()}
    return found


def faults(rules, standing, grid):
    """What is false on this grid of the claims `within` and `includes`."""
    models = answer_sets(rules, grid)
    if len(models) != 1:
        yield f"{len(models)} answer sets"
        return
    (atoms,), label = models, {cell: edge for edge in grid.labels for cell in grid.cells_of(edge)}
    yes, no = ("admissible", 0), ("not_admissible", 0)
    if {yes, no} <= rules.defined and (yes in atoms) == (no in atoms):
        yield "no verdict"
    accepts = yes in atoms if yes in rules.defined else no not in atoms

    def pairs(name):
        return {frozenset(pair) for pair in atoms.get((name, 2), ()) if len(set(pair) & set(label)) == 2}

    def edges(pair):
        return frozenset(map(label.get, pair))

    same, perp = pairs("same"), pairs("perp")
    on_edges = {frozenset(edges) for key in (("identified", 1), ("orthogonal", 2)) for edges in atoms.get(key, ())}
    on_edges -= {frozenset([edge]) for edge in grid.labels if len(grid.cells_of(edge)) == 1}
    is_absurd = ("merged", 2) in atoms or any(x == y for x, y in atoms.get(("orthogonal", 2), ()))
    is_absurd |= any(len(edges(pair)) == 2 for pair in same) or any(len(edges(pair)) == 1 for pair in perp)
    for name in standing.within:
        admissible, settled = landmark(name, grid)
        derived = same | perp | pairs("settled") | pairs("certified")
        if is_absurd or accepts > admissible or not derived <= settled or not on_edges <= set(map(edges, settled)):
            yield f"not within {name}"
    for name in standing.includes:
        admissible, settled = landmark(name, grid)
        read = {pair for pair in same if len(edges(pair)) == 1} | {pair for pair in perp if len(edges(pair)) == 2}
        lacks_cells = rules.defined & {("same", 2), ("perp", 2)} and not settled <= read
        if admissible > accepts or lacks_cells or not set(map(edges, settled)) <= on_edges:
            yield f"does not include {name}"


def placed(rules):
    """What the prover says. It does not go through the cache, and proves a built-in file like any other."""
    placing = Placing(rules, Solver(Clock(SECONDS)))
    placing.prove_sound(rule_by_rule=False)
    placing.place()
    return placing


def run(files, number, grids, seed, seconds=None):
    """The counts for a sample of the mutants that clingo accepts, and the false claims."""
    pool, counts, false = list(mutants(files)), Counter(), []
    random.Random(seed).shuffle(pool)
    clock = Clock(seconds)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "mutant.lp")
        for kind, change, text in pool:
            if counts["mutants"] == number or clock.expired():
                break
            path.write_text(text)
            rules = rulesets.RuleSet(str(path), rulesets.read_source(str(path)), ())
            try:
                standing = placed(rules)
            except InputError:
                continue
            except (NotUnderstood, TimeLimit) as error:
                counts.update(["mutants", kind, "out of time" if isinstance(error, TimeLimit) else "not understood"])
                continue
            claims = [f"within {name}" for name in standing.within] + [f"includes {name}" for name in standing.includes]
            counts.update(["mutants", kind, "sound" if standing.within else "not proved sound", *claims])
            if claims:
                found = [f"{change}: {fault} on {grid!r}" for grid in grids for fault in faults(rules, standing, grid)]
                false += found[:1]
                counts["claims held against the grids"] += len(claims)
    return counts, false


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--mutants", type=int, default=200)
    parser.add_argument("--grids", type=int, default=40)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, help="begin no further mutant after this time")
    options = parser.parse_args()
    grids = sample_of_grids(options.grids, options.seed)
    counts, false = run(options.files, options.mutants, grids, options.seed, options.seconds)
    for what, count in sorted(counts.items()):
        print(f"{count:6}  {what}")
    print(f"{len(false):6}  mutants with a false claim", *false, sep="\n")
    return bool(false)


if __name__ == "__main__":
    sys.exit(main())
