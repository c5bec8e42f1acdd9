"""Families as people write them."""

import random

import pytest
from family_support import random_family, stored
from support import DATA, run

import pyzrl

KT = (DATA / "families/kt.family").read_text()
CHAIN = pyzrl.Family([["P_0", "*", "*"], ["P_i", "*", "P_{i-1}"], [".", "*", "P_t"]])


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "f").write_text(text, encoding="utf-8")
        return tmp_path / "f"

    return save


def test_the_members_of_kt_are_the_papers():
    assert stored("kt") == pyzrl.read_family("kt")
    assert [pyzrl.read_grid("kt", t=t) for t in range(4)] == [pyzrl.read_grid(f"m{m}") for m in range(12, 16)]
    assert run("facts", DATA / "families/kt.family", "--t", 3).out == pyzrl.facts("m15")
    assert run("compare", "kt", "--rules", "rw3plus").out.count("admissible") == 3


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{array}{c|ccc} &1&2&3\\\hline 1&P_0&\bullet&\bullet\\ r_i&P_i&U_i&P_{i-1}\quad(1\le i\le t)\\\hline"
        r" w&\circ&W&P_t\end{array}",
        r"\begin{array}{c|cccl} 1&P_{0}&*&*\\ r_{i}&P_{i}&*&P_{i - 1}& i=1,\dots,t\\ m&&*&P_{t}\end{array}",
        r"\begin{pmatrix} P_0&*&*\\ P_i&*&P_{i-1}\\ .&*&P_t\end{pmatrix} \qquad (1 \leq i \leq t)",
        "P_0 • •\nP_i • P_{i \u2212 1}  (1 <= i <= t)\n◦ • P_t\n",
        "P_0,*,*\nP_i,*,P_i-1\n,*,P_t\n",
    ],
)
@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_spellings(text, saved):
    assert pyzrl.read_family(saved(text)) == CHAIN and run("check", saved(text)).status == 0


@pytest.mark.parametrize("form", ["text", "latex"])
def test_what_is_written_reads_back(form, saved):
    for family in [pyzrl.read_family("kt"), stored("deep"), *map(random_family, range(40))]:
        assert pyzrl.read_family(saved(pyzrl.show(family, form))) == family


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Q_t", "*", "row 7, column 3: the link Q lacks its port Q_t"),
        ("P_0", ".", "the link P lacks its port P_0"),
        ("P_{i-1}", "P_{i-2}", "row 12, column 2: the index of 'P_{i-2}'"),
        ("P_{i-1}", "P_{i+2}", "reaches only to the block before"),
        ("Q_{i-1} *", "Q_{i-1} 4", "row 12, column 5: '4' has no index i"),
        ("Q_{i-1} *", "Q_{i-1} V_i", "'V_i' stands only once"),
        ("Q_t     *", "Q_t     Q_t", "stands 2 times"),
        ("13 ", "P_3 ", "would clash"),
        ("# K_t", "# pyzrl family, format 9\n#", "format 9 is unknown"),
    ],
)
def test_a_malformed_family(old, new, message, saved):
    ran = run("check", saved(KT.replace(old, new)))
    assert ran.status == 2 and message in ran.err


@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_a_valid_grid_stays_a_grid_unless_told_otherwise(saved):
    path = saved("* * .\nX_i X_i *\n")
    assert pyzrl.read_grid(path).rows == 2 and "--read-as family" in run("show", path).err
    assert pyzrl.read_grid(path, t=3).rows == 4
    for arguments in (
        ["facts", "kt"],
        ["check", "m12", "--t", 1],
        ["check", "m12", "--from", 1],
        ["show", "kt", "--t", -1],
    ):
        assert run(*arguments).status == 2


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_fuzzed_families_give_a_family_or_a_clear_error(saved):
    rng, read = random.Random(0), 0
    samples = [KT, pyzrl.show(stored("deep"), "latex"), pyzrl.show(CHAIN)]
    pieces = ["", "_i", "_t", "_0", "_{i-1}", "U_i", "W", "*", " ", "\n", "&", "b_i", "a_1_i", "P", "1", "_{0}", "_j"]
    for _ in range(1500):
        text = rng.choice(samples)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 3]) :]
        try:
            family = pyzrl.read_family(saved(text))
        except pyzrl.InputError:
            continue
        totals = [family.member(t).total for t in range(3)]
        read += totals[2] - totals[1] == totals[1] - totals[0] or pytest.fail(text)
    assert read > 50
