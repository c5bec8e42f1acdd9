"""From a certificate to its translation: the first line says what kind it is."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from pyzrl.checkers.grids import Grid
from pyzrl.checkers.main import KINDS
from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, is_integer, parse_object, shortened
from pyzrl.checkers.rules import whole_set
from pyzrl.formal.designs import translate_design
from pyzrl.formal.families import FamilyClaim, translate_family
from pyzrl.formal.grids import require_small_grid, translate_grid
from pyzrl.formal.limits import MOST_CHARACTERS, MOST_CHARACTERS_OF_A_VALUE, MOST_LINES
from pyzrl.formal.project import Translation
from pyzrl.formal.values import require_covered_value, translate_value
from pyzrl.runtime.errors import InputError, TooLarge

# Each takes the first line and the reader of the others. It may assume that Python's checker accepts the certificate,
# and raises InputError for what Coq's checkers do not cover, or what is too large for them.
TRANSLATORS: dict[str, Callable[[Json, Reader], Translation]] = {
    "pyzrl-certificate": translate_grid,
    "pyzrl-family": translate_family,
    "pyzrl-design": translate_design,
    "pyzrl-value": translate_value,
}


def _require_covered(header: Json) -> None:
    kind, rules, claim = header.get("format"), header.get("rules"), header.get("claim")
    if kind == "pyzrl-reducible":
        raise InputError("Coq's checkers do not cover reducibility; `verify` without --coq replays it")
    if kind == "pyzrl-complete":
        raise InputError("Coq's checkers do not cover the complete closure; `verify` without --coq replays it")
    if kind == "pyzrl-cited-value":
        raise InputError("Coq's checkers do not cover a value that cites z(m,n); `verify` without --coq replays it")
    if not (isinstance(kind, str) and kind in KINDS and header.get("version") in (1, 2) and isinstance(rules, str)):
        return
    if kind == "pyzrl-value":
        require_covered_value(header)
    if whole_set(rules) == "signed":
        raise InputError("Coq's checkers do not cover the rules `signed`, only rw3 and rw3plus")
    if whole_set(rules) not in ("rw3", "rw3plus"):  # a proof from fewer rules is a proof under rw3plus
        raise InputError(f"Coq's checkers do not cover a user's rules such as {shortened(rules)}, only rw3 and rw3plus")
    if isinstance(claim, dict) and claim.get("admissible") is False:
        raise InputError('Coq\'s checkers do not cover the claim "not admissible"; `verify` without --coq replays it')
    if kind not in TRANSLATORS:
        raise InputError(f"Coq's checkers do not cover a certificate of the kind {kind}")
    if kind == "pyzrl-family" and isinstance(claim, dict) and is_integer(claim.get("from")):
        FamilyClaim(header)
    elif "grid" in header:
        require_small_grid(Grid(header["grid"]))


def lines_for_coq(lines: Iterable[str]) -> list[str]:
    """Read a certificate whole. What is out of scope or too large is refused as soon as that shows.

    Whether it is well formed is left to Python's checker, which names the line and the cause.
    """
    kept: list[str] = []
    characters, most, has_header = 0, MOST_CHARACTERS, False
    for line in lines:
        if not has_header and line.strip():
            has_header = True
            with suppress(Invalid, Unreadable):
                header = parse_object(line)
                _require_covered(header)
                if header.get("format") == "pyzrl-value":
                    most = MOST_CHARACTERS_OF_A_VALUE
        kept.append(line)
        characters += len(line)
        if len(kept) > MOST_LINES or characters > most:
            raise TooLarge(f"too large for Coq: the limit is {MOST_LINES:,} lines and {most:,} characters")
    return kept


def translate(lines: Iterable[str]) -> Translation:
    """Nothing is checked here: false data gives a project that Coq rejects."""
    reader = Reader(lines, None)
    header = next(reader.objects)
    return TRANSLATORS[header["format"]](header, reader)
