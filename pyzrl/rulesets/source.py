"""A rule file and the files it includes, as one checked text that remembers where each line came from.

clingo never opens a user's file itself. It would look for includes in the working directory first, run
script blocks, and kill the process on a character that it cannot report.

Each file stands whole in the text, after those that it includes. The order of statements means nothing in ASP, but
their part does, so the parts are written out as clingo reads them: an included file starts in the part where it is
first included, and the including file then goes on in `base`. A second include of a file does nothing at all.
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
    r"|(?P<large>(?<![\w'])[0-9]{10,})|(?P<foreign>[^\t\n -~])"
)
_DIRECTIVE = re.compile(
    rf"{STRING}|(?P<include>#include\b(?:\s*(?P<file>{STRING})\s*\.)?)"
    r"|(?P<part>#program\s+_*[a-z][\w']*\s*(?:\([\w',\s]*\)\s*)?\.)"
)
_BASE = re.compile(r"#program\s+base\s*(?:\(\s*\)\s*)?\.")
_INSIDE_BLOCK = re.compile(r"%\*|\*%|%[^\n]*")
_MARK = re.compile(r"%+\s*@rule\s+([A-Za-z][\w'+-]*)(?:\s+cost\s+([0-9]{1,6}))?\s*", re.ASCII)


class Mark(NamedTuple):
    """A comment `% @rule NAME cost N` on a line of the joined text."""

    line: int
    name: str
    cost: int


class Source(NamedTuple):
    """The joined text without its comments, the marks, and the first line of each file in it. The main file is last."""

    text: str
    marks: tuple[Mark, ...]
    files: tuple[tuple[int, str], ...]

    def file_at(self, line: int) -> tuple[int, str]:
        """The first line and the path of the file that a line of the joined text is from."""
        return max((entry for entry in self.files if entry[0] <= line), default=self.files[0])

    def place(self, line: int) -> str:
        """`file:line` for a line of the joined text."""
        start, path = self.file_at(line)
        return f"{path}:{max(line - start, 0) + 1}"

    def is_built_in(self, line: int) -> bool:
        """Whether a line is from a file that comes with pyzrl."""
        return os.path.dirname(os.path.realpath(self.file_at(line)[1])) == os.path.realpath(FOLDER)

    def is_between_files(self, line: int) -> bool:
        """Whether a line only sets the part in which the next file starts."""
        return any(start == line + 1 for start, _ in self.files)

    @property
    def has_other_parts(self) -> bool:
        """Whether some `#program` part is not grounded."""
        return any(found["part"] and not _BASE.fullmatch(found[0]) for found in _DIRECTIVE.finditer(self.text))


def read_source(path: str) -> Source:
    """Read a rule file. An include is looked for beside the including file, then among the built-in rules."""
    texts: list[str] = []
    marks: list[Mark] = []
    files: list[tuple[int, str]] = []
    seen = {os.path.realpath(path)}

    def add(file: str, first_part: str | None) -> None:
        """A part is the statement that opens it, or None for `base`."""
        text, own_marks = _scan(decode(read_bytes(file), file), file)
        part, kept, done = first_part, "", 0
        for directive in _DIRECTIVE.finditer(text):
            if directive["part"]:
                part = None if _BASE.fullmatch(directive[0]) else " ".join(directive[0].split())
            elif directive["include"]:
                included, stand_in = _included(directive, file), _blank(directive[0])
                if os.path.realpath(included) not in seen:
                    seen.add(os.path.realpath(included))
                    add(included, part)
                    if part:
                        part, stand_in = None, _back_to_base(directive)
                kept += text[done : directive.start()] + stand_in
                done = directive.end()
        if first_part:
            texts.append(first_part + "\n")
        start = 1 + sum(earlier.count("\n") for earlier in texts)
        files.append((start, file))
        marks.extend(mark._replace(line=mark.line + start - 1) for mark in own_marks)
        texts.append((kept + text[done:]).removesuffix("\n") + "\n#program base.\n")

    add(path, None)
    return Source("".join(texts), tuple(marks), tuple(files))


def _blank(text: str) -> str:
    return re.sub(".", " ", text)


def _line(text: str, at: int) -> int:
    return text.count("\n", 0, at) + 1


def _place(file: str, text: str, at: int) -> str:
    return f"{file}:{_line(text, at)}:{at - text.rfind(chr(10), 0, at)}"


def _included(include: re.Match[str], file: str) -> str:
    """The path of the file that an `#include` in this file names."""
    place = _place(file, include.string, include.start())
    if not include["file"]:
        raise InputError(f'{place}: syntax error: expected #include "FILE".')
    if include.string[: include.start()].rstrip()[-1:] not in ("", ".", "]"):
        raise InputError(f"{place}: syntax error: #include inside a statement; is a full stop missing?")
    name = unquote(include["file"])
    for folder in (os.path.dirname(file), FOLDER):
        if os.path.isfile(path := os.path.join(folder, name)):
            return path
    raise InputError(f"{place}: the included file {name!r} is not there")


def _back_to_base(include: re.Match[str]) -> str:
    """`#program base.` in the room of an include, so that what follows keeps its line and column."""
    return include[0].replace(include["file"], " base".ljust(len(include["file"]))).replace("#include", "#program")


def _scan(text: str, file: str) -> tuple[str, list[Mark]]:
    """The text with its comments blanked out, and its marks."""
    kept: list[str] = []
    marks: list[Mark] = []
    done = 0
    while token := _TOKEN.search(text, done):
        start, end = token.span()
        place = _place(file, text, start)
        if token["script"]:
            raise InputError(f"{place}: a script block is never run; write the rule in plain ASP")
        if token["foreign"] and not token[0].isspace():
            raise InputError(f"{place}: syntax error: {token[0]!r} may stand only in a comment or a string")
        if token["string"] and not token[0].replace("\t", " ").isprintable():
            raise InputError(f"{place}: syntax error: a control character in a string")
        if token["large"] and (len(token[0]) > 10 or int(token[0]) >= 1 << 31):
            raise InputError(f"{place}: {token[0][:30]} does not fit clingo's 32-bit integers")
        if token["block"]:
            end = _block_end(text, start, place)
        elif token["comment"] and re.match(r"%+\s*@rule\b", token[0]):
            mark = _MARK.fullmatch(token[0])
            if not mark:
                raise InputError(f"{place}: a mark reads `% @rule NAME cost NUMBER`, not {token[0]!r}")
            marks.append(Mark(_line(text, start), mark[1], int(mark[2] or 1)))
        piece = text[start:end]
        kept += [text[done:start], piece if token["string"] or token["large"] else _blank(piece)]
        done = end
    return "".join(kept) + text[done:], marks


def _block_end(text: str, start: int, place: str) -> int:
    """Where a block comment ends. As in clingo they nest, and a line comment inside hides its line."""
    depth = 0
    for token in _INSIDE_BLOCK.finditer(text, start):
        depth += {"%*": 1, "*%": -1}.get(token[0], 0)
        if depth == 0:
            return token.end()
    raise InputError(f"{place}: syntax error: this block comment is never closed")
