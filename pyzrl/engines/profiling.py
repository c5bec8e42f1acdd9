"""Which rule costs most to ground, for the message when clingo has run out of time or memory.

Each rule gets one more literal, which calls back when the grounder turns to that rule. A child process grounds that
program on ever larger parts of the grid, for a moment, and notes where the time goes.
"""

import json
import os
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from clingo import Control, Number, Symbol, ast

from pyzrl.formats import facts
from pyzrl.model.board import Board
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.processes import child_command

__all__ = ["costliest_rule"]

_SECONDS = 1.5  # of grounding
_PATIENCE = 5.0  # with the start of the child
_TOO_SHORT_TO_TELL = 0.05
_MOST_CELLS = 400


class _Part(NamedTuple):
    """Some rows and columns of a grid, as facts."""

    rows: int
    columns: int
    cells: str


def costliest_rule(rules: RuleSet, grid: Grid) -> str | None:
    """A sentence that names the rule with its file and line, if a short trial can tell."""
    job = json.dumps([rules.text, list(_parts(board_of(grid)))]).encode()
    try:
        done = subprocess.run(child_command(__name__), input=job, capture_output=True, timeout=_PATIENCE, check=True)
        seconds: dict[str, float] = json.loads(done.stdout)
    except (OSError, ValueError, subprocess.SubprocessError):
        return None
    total = sum(seconds.values())
    if total < _TOO_SHORT_TO_TELL:
        return None
    rule = max(rules.rules, key=lambda rule: seconds.get(_spot(rule.statement), 0))
    share = seconds.get(_spot(rule.statement), 0) / total
    name = f"{rule.name}, at {rule.place}" if rule.name else f"the one at {rule.place}"
    return f"The rule that costs most is {name}: {share:.0%} of the grounding in a short trial on parts of this grid"


def _spot(statement: ast.AST) -> str:
    return f"{statement.location.begin.line}:{statement.location.begin.column}"


def _parts(board: Board) -> Iterator[_Part]:
    """Each has about a third more cells than the last. The lines of a two-edge come together, so that it stays one."""
    cells = [board.cell(p) for halves in board.halves.values() for p in halves]
    rows = list(dict.fromkeys([*(r for r, _ in cells), *range(1, board.rows + 1)]))
    columns = list(dict.fromkeys([*(c for _, c in cells), *range(1, board.columns + 1)]))
    size, m, n = 6, 0, 0
    while size <= _MOST_CELLS and (m, n) != (board.rows, board.columns):
        while m * n < size and (m, n) != (board.rows, board.columns):
            m, n = (m + 1, n) if m < board.rows and (m <= n or n == board.columns) else (m, n + 1)
        labels = (
            (i, k, board.label[board.index(r, c)])
            for i, r in enumerate(rows[:m], 1)
            for k, c in enumerate(columns[:n], 1)
        )
        yield _Part(m, n, "".join(f"cell({i},{k},{facts.quote(x) if x else 'hole'})." for i, k, x in labels))
        size = m * n * 4 // 3 + 1


class _Stopwatch:
    """The context of the grounding. The time until the next call goes to the rule that made the last."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self._spot, self._since = "", 0.0

    def turn_to(self, spot: str) -> None:
        now = time.perf_counter()
        if self._spot:
            self.seconds[self._spot] += now - self._since
        self._spot, self._since = spot, now

    def pyzrl_rule(self, spot: Symbol) -> Symbol:
        self.turn_to(spot.string)
        return Number(0)


def _timed(text: str) -> list[ast.AST]:
    """The statements of a program, with the call in each rule."""
    statements: list[ast.AST] = []
    ast.parse_string(text, statements.append)
    for k, statement in enumerate(statements):
        if statement.ast_type == ast.ASTType.Rule:
            call: list[ast.AST] = []
            ast.parse_string(f':- @pyzrl_rule("{_spot(statement)}") = 0.', call.append)
            statements[k] = statement.update(body=[*call[-1].body, *statement.body])
    return [statement for statement in statements if statement.ast_type != ast.ASTType.ShowTerm]


def _serve() -> None:
    """The child. It reports and ends when its time is up, wherever the grounder is."""
    text, parts = json.load(sys.stdin)
    statements, watch, reporting = _timed(text), _Stopwatch(), threading.Lock()

    def report() -> None:
        with reporting:
            watch.turn_to("")
            print(json.dumps(dict(watch.seconds)), flush=True)
            os._exit(0)

    timer = threading.Timer(_SECONDS, report)
    timer.daemon = True
    timer.start()
    for rows, columns, cells in parts:
        control = Control(["--warn=none"])
        with ast.ProgramBuilder(control) as builder:
            for statement in statements:
                builder.add(statement)
        control.add("base", [], cells + "".join(facts.geometry(rows, columns)))
        control.ground([("base", [])], context=watch)
        watch.turn_to("")
    report()
