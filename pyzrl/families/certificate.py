"""Writing a family's certificate, in the format of docs/reference/certificates.md."""

import json
from collections.abc import Iterator

import numpy as np

from pyzrl.families.pair_types import GROUNDS
from pyzrl.families.ranking import Ranking
from pyzrl.model.board import ONE
from pyzrl.model.family import Family, structure_of
from pyzrl.proofs.certificate import version_for, without_signs
from pyzrl.proofs.certifying import certificate_lines, name_in_certificate
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock

__all__ = ["family_lines", "written_parts"]

_STEPS = ['"transfer"', '"saturation","half":1', '"saturation","half":2', *map(json.dumps, GROUNDS)]
_CHUNK = 1 << 16


def written_parts(family: Family) -> dict[str, list[list[str]]]:
    """The family as the checker reads it: the block stands apart, and every one-edge is a star."""
    structure, table = structure_of(family), without_signs(family.written())
    for place in structure.one_edges:
        table[place // family.columns][place % family.columns] = ONE
    block = structure.block
    return {"before": table[: block.start], "block": table[block.start : block.stop], "after": table[block.stop :]}


def family_lines(family: Family, rules: RuleSet, start: int, ranking: Ranking, clock: Clock) -> Iterator[str]:
    """The header, the members that the types do not cover, and one step for each type."""
    graph, name = ranking.graph, name_in_certificate(rules)
    header = {
        "format": "pyzrl-family",
        "version": version_for("pyzrl-family", name),
        "rules": name,
        "claim": {"admissible": True, "from": start},
        "family": written_parts(family),
        **graph.scheme._asdict(),
        "inductions": [{"level": level, "weights": weights} for level, weights in ranking.weights.items()],
    }
    yield json.dumps(header, separators=(",", ":"))
    for t in range(start, graph.scheme.first):
        lines = certificate_lines(family.member(t), rules, "auto", clock.limit())
        next(lines)  # its header
        yield f'{{"member":{t}}}'
        yield from lines
        yield '{"end":true}'
    places = [f"[{r + 1},{c + 1}]" for r in range(family.rows) for c in range(family.columns)]
    step = np.where(graph.ground >= 0, 3 + graph.ground, ranking.move)
    rows = np.column_stack([graph.places_and_gaps(), step, ranking.level, ranking.offset])
    rows = rows[np.argsort(ranking.level, kind="stable")]
    for first in range(0, len(rows), _CHUNK):
        clock.check()
        for a, b, left, middle, right, rule, level, offset in rows[first : first + _CHUNK].tolist():
            rank = f'"level":{level},"offset":{offset}' if offset else f'"level":{level}'
            pair_type = f'"places":[{places[a]},{places[b]}],"gaps":[{left},{middle},{right}]'
            yield f'{{{pair_type},"rule":{_STEPS[rule]},{rank}}}'
