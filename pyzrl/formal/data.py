"""Nested lists of natural numbers as Coq text, in the form that coq/Data.v decodes.

Numbers are all that a certificate passes to Coq, so no text of a user's can become code.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import TypeAlias

Datum: TypeAlias = "int | Sequence[Datum]"

BYTES_IN_A_NODE = 32  # the arguments of the constructor B
LONGEST_PIECE = 8192  # bytes; a much longer literal overflows Coq's stack
_BYTE_NAMES = [f"x{byte:02x}" for byte in range(256)]


def signed(number: int) -> int:
    """The natural number that `integer` of Data.v reads as this one.

    >>> [signed(number) for number in (0, 1, -1, 2, -2)]
    [0, 2, 1, 4, 3]
    """
    return 2 * number if number >= 0 else -2 * number - 1


def data_file(comment: str, imports: Sequence[str], data: dict[str, Datum], claim: str | None = None) -> str:
    """A Coq file that defines each datum under its name. `imports` are the modules of Zrl that it needs besides Data.

    A claim is a Boolean term. The lemma `checked` says that it is true, and the kernel computes it once, at `Qed`.
    """
    lines = [
        f"(* {comment} *)",
        "From Coq Require Import Strings.Byte.",
        "From mathcomp Require Import all_ssreflect.",
        f"From Zrl Require Import {' '.join(['Data', *imports])}.",
    ]
    for name, datum in data.items():
        lines += definitions(name, datum)
    if claim is not None:
        lines += ["", f"Lemma checked : {claim} = true.", "Proof. vm_cast_no_check (erefl true). Qed."]
    return "\n".join(lines) + "\n"


def definitions(name: str, datum: Datum) -> list[str]:
    """Sentences that define `name : datum`, after the pieces `name_1`, `name_2`, ... of a long one."""
    sentences: list[str] = []
    numbers = count(1)

    def define(term: str) -> str:
        piece = f"{name}_{next(numbers)}"
        sentences.append(f"Definition {piece} := {term}.")
        return piece

    def spelt_or_defined(part: Datum) -> bytes | str:
        """The bytes of a short part, or the name under which a long one has been defined."""
        if isinstance(part, int):
            return _word(2 * part)
        items = [spelt_or_defined(item) for item in part]
        spelt = [item for item in items if isinstance(item, bytes)]
        if len(spelt) == len(items) and sum(map(len, spelt)) <= LONGEST_PIECE:
            return _list_of(spelt)
        pieces = [f"List [:: {run}]" if isinstance(run, str) else define(_literal(run)) for run in _runs(items)]
        return define(f"joined [:: {'; '.join(pieces)}]")

    whole = spelt_or_defined(datum)
    return [*sentences, f"Definition {name} := {whole if isinstance(whole, str) else _literal(whole)}."]


def _runs(items: list[bytes | str]) -> Iterator[bytes | str]:
    """The items in order: each name alone, and the others gathered into lists of about one piece."""
    run: list[bytes] = []
    length = 0
    for item in items:
        if run and (isinstance(item, str) or length + len(item) > LONGEST_PIECE):
            yield _list_of(run)
            run, length = [], 0
        if isinstance(item, str):
            yield item
        else:
            run.append(item)
            length += len(item)
    if run:
        yield _list_of(run)


def _list_of(items: list[bytes]) -> bytes:
    return _word(2 * len(items) + 1) + b"".join(items)


def _word(word: int) -> bytes:
    if word < 0:
        raise ValueError("a datum holds no negative number")
    digits = []
    while word >= 128:
        digits.append(word % 128 + 128)
        word //= 128
    return bytes([*digits, word])


def _literal(spelt: bytes) -> str:
    names = [_BYTE_NAMES[byte] for byte in spelt + bytes(-len(spelt) % BYTES_IN_A_NODE)]
    nodes = [" ".join(names[start : start + BYTES_IN_A_NODE]) for start in range(0, len(names), BYTES_IN_A_NODE)]
    return "decode" + "".join(f"\n(B {node}" for node in nodes) + " Done" + ")" * len(nodes)
