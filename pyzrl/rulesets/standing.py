"""What the solver has proved of a user's rule file, and the user's cache that keeps it.

An entry is filed under the text of the file with all that it includes, the rules that are switched off, and the code
of this pyzrl. So an edit to any of them means a new proof. A cache that cannot be read or written only costs time.
"""

import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from pyzrl import __version__
from pyzrl.model.criteria import COMPLETE, RW3, RW3PLUS, SIGNED, Criterion, incomparable
from pyzrl.rulesets.source import Source
from pyzrl.runtime.cache import cache_folder
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import replacing
from pyzrl.runtime.sources import digest_of_package

__all__ = ["LANDMARKS", "Standing", "cached_standing", "store_standing"]

#: The sets among which a file is placed, from weak to strong.
LANDMARKS = (RW3, RW3PLUS, SIGNED, COMPLETE)
_FORMAT = {"format": "pyzrl-standing", "version": 1}


class Standing(NamedTuple):
    """All of it holds on every grid, for the pairs that are derived and for the verdict. It rests on the solver."""

    within: tuple[str, ...]  # the landmarks that derive all that the file does; it is sound if there is any
    includes: tuple[str, ...]  # the landmarks of which the file derives all
    #: For a predicate such as "known/2", what is proved of its two cells: "defect 0", "same" or "perp".
    meanings: dict[str, str]

    def criterion(self, name: str) -> Criterion:
        below = [landmark for landmark in LANDMARKS if landmark.name in self.includes]
        above = [landmark for landmark in LANDMARKS if landmark.name in self.within]
        criterion, places = incomparable(name), []
        if below:
            criterion = criterion._replace(at_least=below[-1].at_least)
            places.append(f"includes {below[-1].name}")
        if above:
            criterion = criterion._replace(at_most=above[0].at_most)
            places.append(f"lies within {above[0].name}")
        fact = f"{name} {' and '.join(places)} on every grid (proved by the solver z3, and not by a certificate)"
        return criterion._replace(outside_fact=fact if places else None)


def _path(source: Source, without: tuple[str, ...]) -> Path:
    key = json.dumps([source.text, source.marks, sorted(without), __version__, digest_of_package()])
    return cache_folder("rules") / f"{sha256(key.encode()).hexdigest()}.json"


def cached_standing(source: Source, without: tuple[str, ...]) -> Standing | None:
    try:
        entry = json.loads(_path(source, without).read_bytes())
        is_ours = all(entry[key] == value for key, value in _FORMAT.items())
        standing = Standing(tuple(entry["within"]), tuple(entry["includes"]), dict(entry["meanings"]))
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None
    return standing if is_ours else None


def store_standing(source: Source, without: tuple[str, ...], standing: Standing) -> None:
    path = _path(source, without)
    with suppress(OSError, InputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            json.dump(_FORMAT | standing._asdict(), file)
