"""Shared test helpers: the cases, seeded random grids, and running a command."""

import io
import json
import random
import re
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pytest

import pyzrl
from pyzrl import rulesets
from pyzrl.cli import main
from pyzrl.model.criteria import CLOSURE_RULES
from pyzrl.runtime.notes import listening

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"
BIN = Path(sys.executable).parent
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
EXPECTED = json.loads((SHARED / "cases/expected.json").read_text()) if SHARED.is_dir() else {}


def slow(*values):
    """One case of a test that is left to the long run."""
    return pytest.param(*values, marks=pytest.mark.slow)


def as_cases(names):
    """Entries of expected.json, as the cases of a test. The two that take longest are slow."""
    return [slow(name) if name in ("m40", "published/lq_signed_15x6_60.grid") else name for name in names]


def _read_quietly(source):
    """Some of the cases have no one-edge on purpose, and the reader would remark on it."""
    with listening(lambda remark: None):
        return pyzrl.read_grid(source)


def case(name):
    """The grid of an entry of expected.json."""
    return _read_quietly(SHARED / "cases" / name if "/" in name else name)


def computed(name):
    return _read_quietly(DATA / "computed" / f"{name}.grid")


def grid_of(text):
    return pyzrl.Grid(row.split() for row in text.split("/"))


def random_grid(seed, largest=6):
    """Tall or wide, from empty of holes to full of them, with or without a C4."""
    rng = random.Random(seed)
    m, n = rng.randint(1, largest), rng.randint(2, largest)
    cells = [(r, c) for r in range(m) for c in range(n)]
    rng.shuffle(cells)
    table = [["."] * n for _ in range(m)]
    ones, holes, name = rng.choice([0.1, 0.3, 0.5]), rng.choice([0, 0, 0.1, 0.3]), 0
    while cells:
        r, c = cells.pop()
        if rng.random() < holes:
            continue
        if not cells or rng.random() < ones:
            table[r][c] = "*"
        else:
            name += 1
            s, d = cells.pop()
            table[r][c] = table[s][d] = str(name)
    return pyzrl.Grid(table)


def subsets_of(names):
    return [frozenset(some) for size in range(len(names) + 1) for some in combinations(names, size)]


def with_only(rules):
    """The closure under these of the seven rules."""
    return rulesets.load("signed", [name for name in CLOSURE_RULES if name not in rules])


def shuffled(grid, seed):
    """The grid with rows and columns permuted and perhaps transposed, and where each label went."""
    rng = random.Random(seed)
    rows, columns = rng.sample(range(grid.rows), grid.rows), rng.sample(range(grid.columns), grid.columns)
    table = [[grid.entries[r][c] for c in columns] for r in rows]
    flip = rng.choice([1, -1])
    names = {
        f"a_{r + 1}_{c + 1}": "a_{}_{}".format(*(i + 1, k + 1)[::flip])
        for i, r in enumerate(rows)
        for k, c in enumerate(columns)
    }
    return pyzrl.Grid(table if flip == 1 else zip(*table, strict=True)), names


def spoilt_bytes(samples, rng):
    """One of the samples, with a few pieces cut out, put in or replaced."""
    data = bytearray(rng.choice(samples))
    for _ in range(rng.randint(1, 4)):
        at, donor = rng.randrange(len(data) + 1), rng.choice(samples)
        start = rng.randrange(len(donor))
        pieces = [b"", rng.randbytes(1), donor[start : start + rng.randrange(20)], b"9" * 30, b"{" * 40, b"\n"]
        data[at : at + rng.choice([0, 1, 1, 5, 200])] = rng.choice(pieces)
    return bytes(data)


def _lasting(notes):
    """Whether a command compiles depends on which tests ran before it."""
    return re.sub(r"(?m)^pyzrl: compiling to machine code.*\n", "", notes)


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments):
    """Run a pyzrl command in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    return Ran(status, out.getvalue(), _lasting(err.getvalue()))


def spawn(program, *arguments, **options):
    """Run an installed program in a process of its own."""
    done = subprocess.run([BIN / program, *map(str, arguments)], capture_output=True, text=True, **options)
    return Ran(done.returncode, done.stdout, _lasting(done.stderr))


@cache
def written_by(*arguments, name):
    """The bytes of the file that a command writes. It is run once."""
    with TemporaryDirectory() as folder:
        assert run(*arguments, "-o", Path(folder, name)).status == 0
        return Path(folder, name).read_bytes()


def lone_checker(folder):
    """The file that a referee is given."""
    (folder / "checker.py").write_bytes(written_by("verify", "--checker", name="checker.py"))
    return folder / "checker.py"


def spawn_within(megabytes, program, *arguments, **options):
    """The same under `ulimit -v`."""
    limit = ["sh", "-c", f'ulimit -v {megabytes * 1024}; exec "$@"', "sh"]
    done = subprocess.run([*limit, BIN / program, *map(str, arguments)], capture_output=True, text=True, **options)
    return Ran(done.returncode, done.stdout, _lasting(done.stderr))


def problem_of(rows, columns, rules, any_skeleton=False):
    """What the searches are given for a question."""
    from pyzrl.api.asking import ask
    from pyzrl.discovery.means import Means
    from pyzrl.discovery.problem import Problem
    from pyzrl.runtime.clock import Clock

    return Problem(*ask(rows, columns, None, rules, (), None, any_skeleton), Means(Clock(None)))


def holds(entry, rules):
    """Whether the witness of an entry of the table is confirmed under these rules."""
    from pyzrl.api.table import verified
    from pyzrl.rulesets import load

    return verified(entry._replace(certificate=None), entry.lower_bound.question, load(rules)).verified
