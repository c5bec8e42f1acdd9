"""Many derivations as JSON Lines. Paths share most of their rectangles, so each is encoded only once."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache

from pyzrl.results.derivation import Derivation, Rectangle

__all__ = ["json_lines"]

_REACHED = 20  # every open pair of a region would repeat the whole region


def json_lines(proofs: Iterable[Derivation]) -> Iterator[str]:
    """The same text as `json.dumps(proof.to_json())`, but for long reasons being cut short."""
    encode = json.JSONEncoder(check_circular=False).encode
    label = lru_cache(1 << 16)(encode)

    @lru_cache(1 << 17)
    def rectangle(step: Rectangle) -> str:
        (r, s), (c, d), _, _, (x, y) = step
        return f'{{"rows": [{r}, {s}], "columns": [{c}, {d}], "pair": [{label(x)}, {label(y)}]}}'

    for proof in proofs:
        data = proof._json([], _REACHED)
        yield encode(data).replace('"path": []', f'"path": [{", ".join(map(rectangle, proof.path))}]', 1)
