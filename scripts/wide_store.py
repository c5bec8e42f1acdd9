"""Writing pyzrl/data/wide.txt."""

from math import comb

from pyzrl.catalogue.wide import HEADING, WIDE_STORE, line_of
from pyzrl.model.bounds import classical_z
from pyzrl.model.grid import Grid
from pyzrl.runtime.files import replacing

#: The planes beyond 31 x 31 are left to `pyzrl search`.
SHAPES = [(m, n) for n in range(9, 32) for m in range(n, comb(n, 2)) if classical_z(m, n)]


def store(grid: Grid) -> None:
    """Enter a grid in the place of that of its shape."""
    lines = [*WIDE_STORE.read_text(encoding="utf-8").splitlines()[1:], line_of(grid)]
    by_shape = {(int(line.split()[1]), int(line.split()[0])): line for line in lines}
    with replacing(WIDE_STORE) as file:
        file.write("".join(f"{line}\n" for line in [HEADING, *(by_shape[shape] for shape in sorted(by_shape))]))
