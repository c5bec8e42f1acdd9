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
    """Find the largest total of an accepted limited grid.

    Only what the stored results leave open is searched. If an engine is named, nothing stored is used.

    Parameters
    ----------
    rows
        The number m of rows.
    columns
        The number n of columns.
    skeleton
        In place of the shape, a C4-free grid to which two-edges are added. The answer is about that grid alone.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    seed
        The seed of the random choices.
    time_limit
        The limit in seconds. None means no limit.
    jobs
        The number of cores to use. None means all.
    state
        A state file, which records the finished chunks so that the search can resume.
    scheduler
        The address of a Dask scheduler that runs the chunks.
    from_scratch
        Use no stored grid or bound.
    certificate
        A file or pipe for the proof of both bounds; with a `skeleton`, of the witness alone. Writing it does not count
        against the time limit. With `os.devnull` the proof is only replayed. The result's `uncertified` says what the
        file does not prove.
    number
        A number such as `"z_SL"`, `"z_2"` or `"z_2A"`. It decides the rules and which grids count.
    any_skeleton
        Let the one-edges be any C4-free set, as they are for z_2A and z_A.
    parts_from
        State files of searches for z_2 or z_2A, on any shapes. The search starts with their reducible parts.

    Returns
    -------
    Value
        The largest total lies from `lower` to `upper`. These differ if the question was not settled in time.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.

    Examples
    --------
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
