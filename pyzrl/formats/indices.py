"""A family's indices in other spellings, and how they become i, i-1, 0 and t."""

import re
from collections import Counter, defaultdict

__all__ = ["has_letter", "has_offset", "respelt", "without_blanks"]

_INDEXED = re.compile(r"(.+?)_[{(]?(?:([A-Za-z])(?:([-+\u2212\u2013])([0-9]{1,9}))?|([01]))[})]?")
_INDEX = r"[A-Za-z] *(?:[-+\u2212\u2013] *[0-9]+)?|[01]"
_BRACKETED = re.compile(rf"_ *[{{(] *(?:{_INDEX}) *[}})]")
_SPACED = re.compile(rf"\S+? *_ *[{{(]? *(?:{_INDEX}) *[}})]?")

#: The letter, which is "" for a plain number, and what is added to it.
Index = tuple[str, int]


def _split(cell: str) -> tuple[str, Index] | None:
    if "_" not in cell or not (found := _INDEXED.fullmatch(cell)):
        return None
    name, letter, sign, offset, number = found.groups()
    return name, (letter, int(offset or 0) * (1 if sign == "+" else -1)) if letter else ("", int(number))


def has_letter(cell: str) -> bool:
    """Whether the cell has an index such as k or k-1."""
    return bool((parts := _split(cell)) and parts[1][0])


def has_offset(cell: str) -> bool:
    """Whether it has one such as k-1."""
    return bool((parts := _split(cell)) and all(parts[1]))


def without_blanks(text: str, *, one_cell: bool = False) -> str:
    """Close up `P_{i - 1}`. Without brackets, that is safe only where the text is known to be one cell."""
    if "_" not in text:
        return text
    if one_cell:
        closed = " ".join(text.split())
        return closed.replace(" ", "") if len(closed) < 200 and _SPACED.fullmatch(closed) else text
    return _BRACKETED.sub(lambda found: found[0].replace(" ", "") if found[0][1] != " " else found[0], text)


def _running_letter(used: dict[str, set[Index]]) -> str | None:
    """The letter that numbers the blocks: that of the links, else i, else the only one."""
    linking = Counter(x for indices in used.values() for x, k in indices if x and (x, k + 1) in indices)
    letters = {letter for indices in used.values() for letter, _ in indices if letter}
    if linking:
        return "i" if "i" in linking else linking.most_common(1)[0][0]
    return "i" if "i" in letters else letters.pop() if len(letters) == 1 else None


def respelt(rows: list[list[str]]) -> tuple[list[list[str]], list[str]]:
    """The rows with our indices, and notes on what was changed. What fits no pattern is left for `Family` to refuse.

    >>> respelt([["P_1", "P_{n+1}"], ["P_k", "P_{k+1}"]])[0]
    [['P_0', 'P_t'], ['P_{i-1}', 'P_i']]
    """
    used: dict[str, set[Index]] = defaultdict(set)
    for name, index in filter(None, (_split(cell) for row in rows for cell in row)):
        used[name].add(index)
    running = _running_letter(used)
    if running is None or (running != "i" and any(x == "i" and k for own in used.values() for x, k in own)):
        return rows, []
    offsets = {name: {k for letter, k in indices if letter == running} for name, indices in used.items()}
    ends = {letter for name in used if len(offsets[name]) > 1 for letter, _ in used[name]} - {"", running}
    last = ends.pop() if len(ends) == 1 else "t"
    notes = [f"the index {old} is read as {new}" for old, new in ((running, "i"), (last, "t")) if old != new]
    spelling: dict[tuple[str, Index], str] = {}
    for name, indices in used.items():
        shift = int(offsets[name] in ({0, 1}, {1}))
        new = {(running, shift): "i", (running, shift - 1): "{i-1}"}
        if shift:
            notes.append(f"{name}_{{{running}+1}} is read as {name}_i")
        if len(offsets[name]) > 1:
            if shift and {("", 1), (last, 1)} <= indices:
                new |= {("", 1): "0", (last, 1): "t"}
                notes[-1] += f", {name}_1 as {name}_0, {name}_{{{last}+1}} as {name}_t"
            else:
                new[last, 0] = "t"
            notes[-1:] = [f"{note}, and {name}_{running} as {name}_{{i-1}}" if shift else note for note in notes[-1:]]
        spelling |= {(name, old): f"{name}_{index}" for old, index in new.items()}
    counts = Counter(cell for row in rows for cell in row)

    def spelt(cell: str, column: int) -> str:
        if parts := _split(cell):
            return spelling.get(parts, cell)
        if column == 0 and counts[cell] == 1 and re.fullmatch(rf"[0-9+-]*[{running}{last}][0-9+-]*", cell):
            return cell.translate({ord(last): "t", ord(running): "i"})  # a row's label, such as 11+k
        return cell

    return [[spelt(cell, c) for c, cell in enumerate(row)] for row in rows], notes
