"""Labels in LaTeX's math mode, and back. Whatever a label holds is typeset and never executed."""

import re
import unicodedata

from pyzrl.formats.layout import UNKNOWN, Verbatim

__all__ = ["SIGN_COMMANDS", "from_tex", "tex_label", "tex_text"]

_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in map(chr, range(0x3B1, 0x3CA))
    if ord(letter) not in (0x3BF, 0x3C2)  # omicron and the final sigma have no command of that name
}
_LETTER = {name: letter for letter, name in _GREEK.items()}
_SAFE = re.compile("[A-Za-z0-9 À-ÏÑ-ÖØ-Ýß-ïñ-öø-ý]")
_PIECE = r"\\symbol\{([0-9]{2,3})\}|\\ensuremath\{\\([a-z]+)\}|\\textsl\{U([0-9A-F]{4,5})\}"
_VERBATIM = re.compile(rf"\\mbox\{{\\texttt\{{((?:{_PIECE}|[^\\{{}}])*)\}}\}}")
_FONTS = r"\\(?:text(?:bf|it|rm|sf|tt|up)?|math(?:bf|it|rm|sf|tt)|mbox|bm|boldsymbol|emph|underline|boxed|ensuremath)"
SIGN_COMMANDS = dict.fromkeys(("bullet", "textbullet", "ast", "star", "textasteriskcentered"), "*")
SIGN_COMMANDS |= dict.fromkeys(("circ", "cdot", "textopenbullet", "emptyset", "varnothing"), ".")
_SIGNS = SIGN_COMMANDS | dict.fromkeys(("backslash", "textbackslash", "setminus"), "/")


def tex_text(text: str) -> str:
    """Any text in typewriter type. A character that pdflatex may not know is shown by its code point."""

    def piece(character: str) -> str:
        if _SAFE.match(character):
            return character
        if character in _GREEK:
            return rf"\ensuremath{{\{_GREEK[character]}}}"
        return rf"\symbol{{{ord(character)}}}" if " " < character <= "~" else rf"\textsl{{U{ord(character):04X}}}"

    return rf"\mbox{{\texttt{{{''.join(map(piece, text))}}}}}"


def tex_label(label: str) -> str:
    r"""
    >>> print(tex_label("a_10_4"), tex_label("P_3"), tex_label("x%"))
    a_{10,4} P_{3} \mbox{\texttt{x\symbol{37}}}
    """
    if place := re.fullmatch(r"([av])_([0-9]+)_([0-9]+)", label):
        return f"{place[1]}_{{{place[2]},{place[3]}}}"
    if indexed := re.fullmatch(r"([A-Za-z])_([0-9]+)", label):
        return f"{indexed[1]}_{{{indexed[2]}}}"
    return label if re.fullmatch("[0-9]+|[A-Za-z]", label) else tex_text(label)


def _character(piece: re.Match[str]) -> str:
    if piece[2]:
        return _LETTER.get(piece[2], " ")
    return chr(int(piece[1]) if piece[1] else int(piece[3], 16))


def from_tex(cell: str) -> str:
    r"""What a cell of an array says. One with a command that is not known here comes back as no valid name.

    >>> from_tex(r"$\mathbf{b}_{3}$"), from_tex(r"\bullet"), from_tex("a_{1,2}"), from_tex(r"\dots")
    ('b_3', '*', 'a_1_2', '\\dots (unknown here)')
    """
    cell = cell.strip().strip("$").strip()
    if verbatim := _VERBATIM.fullmatch(cell):
        return Verbatim(re.sub(_PIECE, _character, verbatim[1]))
    cell = re.sub(r"\\(?:diagbox|(?:back)?slashbox)(?:\[[^\[\]]*\])?\{([^{}]*)\}", r"\1/", cell)
    cell = re.sub(r"\\(?:text|cell)?color(?:\[\w+\])?\{[^{}]*\}|\\[hv]?phantom\{[^{}]*\}", "", cell)
    cell = re.sub(rf"(?:{_FONTS}|\\(?:bf|it|rm|q?quad|(?:script|display)style))(?![A-Za-z])|\\[,;:! ()]|[$~]", "", cell)
    cell = re.sub(r"\\([A-Za-z]+)", lambda x: _SIGNS.get(x[1]) or _LETTER.get(x[1]) or x[0], cell)
    cell = re.sub(r"\s*_\s*", "_", re.sub(r"[{}]", "", cell.replace(r"\_", "_"))).strip()
    cell = re.sub(r"(?<=_[it])\s*([-+])\s*", r"\1", cell)
    cell = re.sub(r"^([av]_[0-9]+)\s*,\s*([0-9]+)$", r"\1_\2", cell)
    return f"{cell} {UNKNOWN}" if "\\" in cell else cell
