"""Formats that are recognised but not read. The refusal names the format and a way out."""

import re

from pyzrl.runtime.errors import InputError

__all__ = ["refuse_binary", "refuse_text"]

_AS_ROWS = "and read that with --read-as rows"
_BINARY = {
    (b"%PDF", b"\xd0\xcf\x11\xe0"): "a PDF, an .xls file or a workbook with a password cannot be read; "
    "copy the grid into a text file, or save it as CSV",
    (b"\x93NUMPY",): "NumPy's .npy format cannot be read; save the matrix with numpy.savetxt",
    (b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"): "a MATLAB .mat file cannot be read; save the matrix with writematrix",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): "R's binary formats cannot be read; save the matrix with write.csv",
}
_TEXT = {
    r"\brec\(\s*\w+\s*:=": f"a GAP record cannot be read; print only its blocks, as with Print(D.blocks), {_AS_ROWS}",
    r"\{@[ 0-9]|\b(?:Design|IncidenceStructure|LinearSpace)\s*<|\) Design with [0-9]|Incidence Structure on [0-9]": (
        f"a Magma design cannot be read; print IncidenceMatrix(D), whose rows are the points, or keep only the blocks "
        f"in plain braces {_AS_ROWS}"
    ),
    r"(?m)^ *\([0-9]+, ?[0-9]+\)[ \t]+(?:-> *)?(?:1|1\.0+|True) *$": (
        "the printed list of a sparse matrix cannot be read; print the full matrix, as with full(A) or A.toarray(), "
        "or save it as Matrix Market"
    ),
    r"\b(?:matrix|structure|array)\(\s*(?:data *= *)?c\(": (
        "R's matrix(c(...)) cannot be read, for it may go by rows or by columns; print the matrix, or use write.csv"
    ),
    r"urn:schemas-microsoft-com:office:spreadsheet": "Excel's XML Spreadsheet 2003 cannot be read; save it as CSV",
}
_START = 1 << 16  # characters that are searched


def refuse_binary(data: bytes) -> None:
    for starts, refusal in _BINARY.items():
        if data.startswith(starts):
            raise InputError(refusal)


def _is_alist(text: str) -> bool:
    """MacKay's format starts with the size, the two greatest weights, and the weights of the columns and the rows."""
    start = re.match(r"\s*" + r"([0-9][0-9 \t]*)\n\s*" * 4 + "[0-9]", text)
    if not start or re.search("[0-9]{10}", start[0]):
        return False
    size, greatest, first, second = ([int(word) for word in line.split()] for line in start.groups())
    return size == [len(first), len(second)] and greatest == [max(first), max(second)] and sum(first) == sum(second)


def refuse_text(text: str) -> None:
    start = re.sub("#.*", "", text[:_START])
    for sign, refusal in _TEXT.items():
        if re.search(sign, start):
            raise InputError(refusal)
    if _is_alist(text):
        raise InputError(
            "the alist format cannot be read; keep only its last lines, one for each row and without the zeros that "
            f"fill them up, {_AS_ROWS}"
        )
