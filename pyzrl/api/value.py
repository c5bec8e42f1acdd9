"""`value`: the largest total of a shape."""

import os
from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.api.adapting import value_of
from pyzrl.api.answering import answer, known_interval, require_usable
from pyzrl.api.asking import ask
from pyzrl.api.value_certificate import certified_answer
from pyzrl.discovery.means import Means
from pyzrl.formats import SkeletonSource
from pyzrl.results.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.overwriting import require_separate
from pyzrl.runtime.processes import cores

__all__ = ["value"]


@taking_integers
def value(
    rows: int | None = None,
    columns: int | None = None,
    *,
    skeleton: SkeletonSource | None = None,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    seed: int = 0,
    time_limit: float | None = 600,
    jobs: int | None = None,
    state: StrPath | None = None,
    scheduler: str | None = None,
    from_scratch: bool = False,
    certificate: StrPath | None = None,
    number: str | None = None,
    any_skeleton: bool = False,
    parts_from: StrPath | Iterable[StrPath] = (),
) -> Value:
    """The largest total of an accepted limited grid, or the interval that is proved when the time is up.

    All that is stored is used, under whichever number it was found, and only what is open is searched. With
    `from_scratch`, or if an engine is named, nothing stored is used. `certificate` is a file or a pipe for the proof of
    both bounds; the time limit is not for writing that. With `os.devnull` the proof is replayed as it is made, and only
    the verdict is kept. Where it proves less than the answer, `uncertified` of the result says so.
    With `number="z_2"` the grids that count are the irreducible ones. With `any_skeleton` the one-edges need only be
    C4-free; the numbers "z_2A" (irreducible) and "z_A" (strong) imply that. A search for z_2 or z_2A starts with the
    reducible parts in `parts_from`: one or more state files of such searches, on any shapes.
    A `skeleton` takes the place of the shape: a C4-free grid, file or 0/1 matrix, whose edges are kept. Both bounds
    are then about that skeleton, `conclusion` says what the witness proves, and the certificate is the witness's.

    >>> found = value(5, 5)
    >>> found.number, found.lower, found.upper
    ('z_RL', 17, 17)
    """
    sources = [parts_from] if isinstance(parts_from, str | os.PathLike) else list(parts_from)
    inputs = [("the skeleton", skeleton), ("the rules", rules), *(("a source of parts", path) for path in sources)]
    require_separate(inputs, [("the state", state), ("the certificate", certificate)])
    means = Means(Clock(time_limit), cores(jobs), seed, engine, from_scratch, state, scheduler, sources)
    question, judge = ask(rows, columns, skeleton, rules, without, number, any_skeleton)
    require_usable(question, means)
    known = known_interval(question, judge, means)
    found = answer(known, judge, means) if certificate is None else certified_answer(known, judge, means, certificate)
    return value_of(found, judge)
