"""A rule file and the files it includes, as one checked text that remembers where each line came from.

clingo never opens a user's file itself. It would look for includes in the working directory first, run
script blocks, and kill the process on a character that it cannot report.
"""

import os
import re
from typing import NamedTuple

from pyzrl.formats.facts import STRING, unquote
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import decode, read_bytes

__all__ = ["FOLDER", "Mark", "Source", "read_source"]

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
FOLDER = os.path.join(_PACKAGE, "rules")
if not os.path.isdir(FOLDER):  # a checkout keeps the rules beside the package
    FOLDER = os.path.join(os.path.dirname(_PACKAGE), "rules")

_TOKEN = re.compile(
    rf"(?P<string>{STRING})|(?P<block>%\*)|(?P<comment>%[^\n]*)|(?P<script>#script\b)"
    rf"|(?P<include>#include\b(?:\s*(?P<file>{STRING})\s*\.)?)"
    r"|(?P<large>(?<![\w'])[0-9]{10,})|(?P<foreign>[^\t\n -~])"
)
_INSIDE_BLOCK = re.compile(r"%\*|\*%|%[^\n]*")
_MARK = re.compile(r"%+\s*@rule\s+([A-Za-z][\w'+-]*)(?:\s+cost\s+([0-9]{1,6}))?\s*", re.ASCII)


class Mark(NamedTuple):
    """A comment `% @rule NAME cost N` on a line of the joined text."""

    line: int
    name: str
    cost: int


class Source(NamedTuple):
    """The joined text without its comments, the marks, and the first line of each file in it."""

    text: str
    marks: tuple[Mark, ...]
    files: tuple[tuple[int, str], ...]

    def place(self, line: int) -> str:
        """`file:line` for a line of the joined text."""
        start, path = max(entry for entry in self.files if entry[0] <= max(line, 1))
        return f"{path}:{line - start + 1}"


def read_source(path: str) -> Source:
    """Read a rule file. An include is looked for beside the including file, then among the built-in rules."""
    texts: list[str] = []
    marks: list[Mark] = []
    files: list[tuple[int, str]] = []
    seen = {os.path.realpath(path)}

    def add(file: str) -> None:
        text, own_marks, includes = _scan(decode(read_bytes(file), file), file)
        for name, place in includes:
            beside = os.path.join(os.path.dirname(file), name)
            found = next(filter(os.path.isfile, (beside, os.path.join(FOLDER, name))), None)
            if found is None:
                raise InputError(f"{place}: the included file {name!r} is not there")
            if os.path.realpath(found) not in seen:
                seen.add(os.path.realpath(found))
                add(found)
        start = 1 + sum(earlier.count("\n") for earlier in texts)
        files.append((start, file))
        marks.extend(mark._replace(line=mark.line + start - 1) for mark in own_marks)
        texts.append(text.rstrip() + "\n#program base.\n")

    add(path)
    return Source("".join(texts), tuple(marks), tuple(files))


def _scan(text: str, file: str) -> tuple[str, list[Mark], list[tuple[str, str]]]:
    """The text with comments and includes blanked out, its marks, and its includes with their places."""
    kept: list[str] = []
    marks: list[Mark] = []
    includes: list[tuple[str, str]] = []
    done = 0
    while token := _TOKEN.search(text, done):
        start, end = token.span()
        line = text.count("\n", 0, start) + 1
        place = f"{file}:{line}:{start - text.rfind(chr(10), 0, start)}"
        if token["script"]:
            raise InputError(f"{place}: a script block is never run; write the rule in plain ASP")
        if token["foreign"] and not token[0].isspace():
            raise InputError(f"{place}: syntax error: {token[0]!r} may stand only in a comment or a string")
        if token["string"] and not token[0].replace("\t", " ").isprintable():
            raise InputError(f"{place}: syntax error: a control character in a string")
        if token["large"] and (len(token[0]) > 10 or int(token[0]) >= 1 << 31):
            raise InputError(f"{place}: {token[0][:30]} does not fit clingo's 32-bit integers")
        if token["include"]:
            if not token["file"]:
                raise InputError(f'{place}: syntax error: expected #include "FILE".')
            includes.append((unquote(token["file"]), place))
        elif token["block"]:
            end = _block_end(text, start, place)
        elif token["comment"] and re.match(r"%+\s*@rule\b", token[0]):
            mark = _MARK.fullmatch(token[0])
            if not mark:
                raise InputError(f"{place}: a mark reads `% @rule NAME cost NUMBER`, not {token[0]!r}")
            marks.append(Mark(line, mark[1], int(mark[2] or 1)))
        piece = text[start:end]
        kept += [text[done:start], piece if token["string"] or token["large"] else re.sub(".", " ", piece)]
        done = end
    return "".join(kept) + text[done:], marks, includes


def _block_end(text: str, start: int, place: str) -> int:
    """Where a block comment ends. As in clingo they nest, and a line comment inside hides its line."""
    depth = 0
    for token in _INSIDE_BLOCK.finditer(text, start):
        depth += {"%*": 1, "*%": -1}.get(token[0], 0)
        if depth == 0:
            return token.end()
    raise InputError(f"{place}: syntax error: this block comment is never closed")
