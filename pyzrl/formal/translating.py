"""From a certificate to its translation: the first line says what kind it is."""

from collections.abc import Callable, Iterable

from pyzrl.checkers.reading import Json, Reader
from pyzrl.formal.project import Translation

# Each takes the first line and the reader of the others. It may assume that Python's checker accepts the certificate,
# and raises InputError for what Coq's checkers do not cover, or what is too large for them.
TRANSLATORS: dict[str, Callable[[Json, Reader], Translation]] = {}


def translate(lines: Iterable[str]) -> Translation:
    """Nothing is checked here: false data gives a project that Coq rejects."""
    reader = Reader(lines, None)
    header = next(reader.objects)
    return TRANSLATORS[header["format"]](header, reader)
