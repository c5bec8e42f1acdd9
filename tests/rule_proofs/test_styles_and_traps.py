"""Files that try to mislead the translation, and sound files in other styles. clingo checks each claim on grids."""

import pytest

from pyzrl import rule_proofs, rulesets
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from scripts.mutate_rules import faults, sample_of_grids

CLOSURE, SIGNED = '#include "closure.lp".\n', '#include "signed.lp".\n'
GRIDS = sample_of_grids(4, seed=1)


def proof_of(text, tmp_path):
    (tmp_path / "own.lp").write_text(text)
    rules = rulesets.load(tmp_path / "own.lp")
    proof = rule_proofs.prove(rules, Clock(60))
    if proof.within or proof.includes:
        assert [(fault, grid) for grid in GRIDS for fault in faults(rules, proof, grid)] == []
    return proof


@pytest.mark.parametrize(
    "line",
    [
        "{ settled(P,Q) } :- halves(P,Q).",
        "a ; b.",
        "a :- not b. b :- not a.",
        "a :- not a.",
        "a :- not not a.",
        "settled(P,Q) :- halves(P,Q), not perp(P,Q).",
        "#external off(line). [true]",
        "#minimize { 1,P : occupied(P) }.",
        "#edge (P,Q) : halves(P,Q).",
        '#const hole = "b_1".',
        'cell(1,1,"b_1").',
        "_edge(1).",
        "_label((1,1),1).",
        "-admissible.",
        'identified("b_1").',
        'settled(P,Q) :- label(P,"b_1"), halves(P,Q).',
        "settled((I,K),(I+1,K+1)) :- cell(I,K,_).",
        "settled(P,Q) :- halves(P,Q), label(P,X), X < P.",
        "settled(P,Q) :- halves(P,Q), 2147483647 + 1 < 0.",
        "settled(P,Q) :- halves(P,Q), -1/2 = 0.",
        "settled(P,Q) :- halves(P,Q), #sum { 1,R : occupied(R) } > 1.",
        "settled(P,Q) :- halves(P,Q), #inf < P.",
        "n(0). n(N+1) :- n(N), N < 1000.",
    ],
)
def test_what_is_not_understood_is_named_with_its_line(line, tmp_path):
    proof = proof_of(CLOSURE + line, tmp_path)
    assert (proof.within, proof.includes) == ((), ())
    (obstacle,) = proof.obstacles
    assert obstacle.place.endswith("own.lp:2") and "does not cover" in obstacle.obstacle


def test_an_unsafe_rule_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"own\.lp:2.*unsafe"):
        proof_of(CLOSURE + "#show X : not occupied(X).", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "companion(P,Q,Q,P) :- halves(P,Q).",
        "line(I,K,J,L) :- rectangle(I,J,K,L).",
        "rectangle(I,J,K,L) :- rectangle(I,J,L,K). halves(P,Q) :- occupied(P), occupied(Q), P != Q.",
        "label((I,K),X) :- cell(K,I,X), X != hole.",
        "admissible :- occupied(_).",
        "identified(X) :- edge(X).",
        "orthogonal(X,X) :- edge(X).",
        "merged(1,2).",
        "identified(1).",
        "same(P,Q) :- settled(P,Q).",
        "perp(P,Q) :- settled(P,Q).",
        "certified((1,1),(2,2)).",
        ":- unresolved(_).",
        ":- cell(3,_,_).",
        'settled(P,Q) :- halves(P,Q), not off("line"). off(line).',
        'settled(P,Q) :- halves(P,Q), "a" != a.',
        "settled(P,Q) :- halves(P,Q), label(P,X), hole < X.",
        "#const k = 0. #const k = 1. [override]\nsettled(P,Q) :- halves(P,Q), k = 1.",
        "#const a = b. f(a). settled(P,Q) :- halves(P,Q), f(b).",
        "f(1). settled(P,Q) :- halves(P,Q), not f(1..2).",
        "f(1). settled(P,Q) :- halves(P,Q), not f(1;2).",
        "f(I) :- cell(I,_,_). settled(P,Q) :- halves(P,Q), f(2), not f(5).",
        "f(2). settled((I,K),Q) :- halves((I,K),Q), f(I).",
        "f(2). settled((I,K),Q) :- halves((I,K),Q), not f(I).",
        "settled(P,Q) :- halves(P,Q), #false : cell(_,_,hole).",
        "settled(P,Q) :- halves(P,Q), #count { R : halves(P,R) } = 1.",
        "settled(P,Q) :- halves(P,Q), 2 > #count { R : halves(P,R) }.",
        "settled(P,Q) :- halves(P,Q), not not occupied(P).",
        "far(P,Q) :- halves(P,Q). far(P,Q) :- far(Q,P). settled(P,Q) :- far(P,Q).",
    ],
)
def test_an_unsound_addition_is_not_proved(line, tmp_path):
    proof = proof_of(CLOSURE + line, tmp_path)
    assert not proof.sound and proof.obstacles


OWN_WORDS = """
at((I,K),X) :- cell(I,K,X), X != hole.
twin(P,Q) :- at(P,X), at(Q,X), P != Q.
z((I,K),(I,L)) :- at((I,K),_), at((I,L),_), K != L.
z((I,K),(J,K)) :- at((I,K),_), at((J,K),_), I != J.
z((I,K),(J,L)) :- at((I,K),_), at((J,L),_), cell(I,L,hole).
z((I,K),(J,L)) :- at((I,K),_), at((J,L),_), z((I,L),(J,K)).
z((I,K),(J,L)) :- twin((I,K),(J,L)), twin((I,L),(J,K)).
z(Q,P) :- z(P,Q).
z(H,Q) :- z(P,Q), z(P,H), twin(P,H), H != Q.
identified(X) :- z(P,Q), at(P,X), at(Q,X).
orthogonal(X,Y) :- z(P,Q), at(P,X), at(Q,Y), X != Y.
"""
FLAT = """
o(I,K) :- cell(I,K,X), X != hole.
t(I,K,J,L) :- cell(I,K,X), cell(J,L,X), X != hole, (I,K) != (J,L).
z(I,K,J,L) :- line(I,K,J,L), o(I,K), o(J,L).
z(J,L,I,K) :- z(I,K,J,L).
z(I,K,J,L) :- o(I,K), o(J,L), cell(I,L,hole).
z(I,K,J,L) :- o(I,K), o(J,L), z(I,L,J,K).
z(A,B,J,L) :- z(I,K,J,L), t(I,K,A,B), z(I,K,A,B), (A,B) != (J,L).
identified(X) :- z(I,K,J,L), cell(I,K,X), cell(J,L,X).
orthogonal(X,Y) :- z(I,K,J,L), cell(I,K,X), cell(J,L,Y), X != Y.
not_admissible :- o(I,K), o(J,L), (I,K) < (J,L), not z(I,K,J,L).
"""
DIAGONAL = "diagonal(P,Q,R,S) :- companion(P,Q,R,S; Q,P,R,S; P,Q,S,R; Q,P,S,R).\n"
PARITY = """
equal(P,P) :- occupied(P).
equal(P,H) :- halves(P,H), settled(P,H).
path(P,Q,P,Q,0) :- occupied(P), occupied(Q), P != Q.
path(P,Q,C,D,1-F) :- path(P,Q,A,B,F), diagonal(A,B,R,S), equal(R,C), equal(S,D).
settled(P,Q) :- path(P,Q,P,Q,1).
"""
ON_EDGES = """
resolved(X) :- halves(P,Q), label(P,X), settled(P,Q).
settled(H,Q) :- settled(P,Q), label(P,X), label(H,X), resolved(X), H != Q.
"""
UNLESS_HALVES = """
facing(P,Q) :- halves(P,Q), companion(P,Q,R,S), halves(R,S).
facing(P,Q) :- perp(P,Q).
lone(P,Q) :- facing(P,Q).
lone(P,Q) :- halves(P,Q).
perp(P,Q) :- lone(P,Q), not halves(P,Q).
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "within", "includes"),
    [
        (OWN_WORDS + "not_admissible :- at(P,_), at(Q,_), P < Q, not z(P,Q).", "rw3plus", "rw3plus"),
        (OWN_WORDS + "admissible :- z(P,Q) : at(P,_), at(Q,_), P != Q.", "rw3plus", "rw3plus"),
        (OWN_WORDS + "admissible :- #count { P,Q : at(P,_), at(Q,_), P < Q, not z(P,Q) } = 0.", "rw3plus", "rw3plus"),
        (OWN_WORDS + "not_admissible :- twin(P,Q), not z(P,Q).", None, "rw3plus"),
        (FLAT, "rw3", "rw3"),
        (CLOSURE + ":- merged(_,_).", "rw3plus", "rw3plus"),
        (CLOSURE + "not_admissible :- cell(_,_,hole).", "rw3plus", None),
        (CLOSURE + "off(hole) :- cell(3,3,_).", "rw3plus", None),
        (CLOSURE + "off(complementary) :- cell(3,3,_).", "rw3plus", "rw3"),
        (CLOSURE + "#program draft.\nsettled(P,Q) :- halves(P,Q).", "rw3plus", "rw3plus"),
        (CLOSURE + "#const k = 0.\nsettled(P,Q) :- halves(P,Q), k = 1.", "rw3plus", "rw3plus"),
        (CLOSURE + "settled(P,Q) :- halves(P,Q), label(P,X), X < hole.", "rw3plus", "rw3plus"),
        (CLOSURE + "settled(P,Q) :- halves(P,Q).", None, "rw3plus"),
        (
            CLOSURE + "one(P) :- occupied(P), not halves(P,_).\nsettled(P,Q) :- halves(P,Q), one(P).",
            "rw3plus",
            "rw3plus",
        ),
        (CLOSURE + ON_EDGES, "rw3plus", "rw3plus"),
        (CLOSURE + UNLESS_HALVES, "rw3plus", "rw3plus"),
        (CLOSURE + DIAGONAL + PARITY, "signed", "rw3plus"),
        (SIGNED + "off(odd) :- cell(3,3,_).", "signed", "rw3plus"),
        (SIGNED + DIAGONAL + PARITY, "signed", "signed"),
    ],
    ids=lambda value: str(value).strip().split("\n")[-1][:50],
)
def test_other_styles_get_their_place(text, within, includes, tmp_path):
    proof = proof_of(text, tmp_path)
    assert (next(iter(proof.within), None), next(reversed(proof.includes), None)) == (within, includes)
