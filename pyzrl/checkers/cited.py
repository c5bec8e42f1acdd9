"""A value whose upper bound is the cell bound, with z(m,n) from print.

See "Cited values" in docs/reference/certificates.md.
"""

from pyzrl.checkers.classical import most_one_edges
from pyzrl.checkers.reading import Json, Reader, need
from pyzrl.checkers.values import check_witness, value_proved


def verify_cited_value(header: Json, reader: Reader) -> Json:
    witness = check_witness(header, reader)
    need(next(reader.texts, None) is None, "the proof is complete, but the file goes on")
    m, n = witness.rows, witness.columns
    z, source = most_one_edges(m, n)
    need(len(witness.one_edges) == z, f"the witness is not shown to be limited: that takes {z} one-edges")
    cell_bound = (m * n + z) // 2
    need(header["claim"]["upper"] == cell_bound, "the upper bound is not the cell bound")
    outside_facts = [] if source is None else [f"z({m},{n}) = {z} ({source})"]
    return value_proved(header, witness, f"the cell bound is {cell_bound}", outside_facts)
