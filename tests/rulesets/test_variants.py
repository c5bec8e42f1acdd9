"""The five rule sets, a user's own, pyDatalog, and `compare`."""

import csv
import signal
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from literal import Literal
from support import BIN, DATA, EXPECTED, ROOT, SHARED, as_cases, case, computed, grid_of, needs_shared, random_grid, run

import pyzrl
from pyzrl import rulesets
from pyzrl.engines import datalog

SETS = ["strong", "weak", "rw3", "rw3plus", "signed"]
CLOSURE = (ROOT / "rules/closure.lp").read_text()
INCLUDE = '#include "closure.lp".\n'
ENDLESS = INCLUDE + "n(0). n(X+1) :- n(X).\n"
ODD = DATA / "computed/odd_4x4.grid"


@pytest.fixture
def rules(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "mine.lp").write_bytes(text.encode(encoding))
        return tmp_path / "mine.lp"

    return write


def test_the_shipped_sets_are_the_ones_that_the_kernels_know():
    for name in SETS:
        loaded = rulesets.load(name)
        assert loaded.preset == name, f"{name}.lp has the new fingerprint {rulesets.fingerprint(loaded.source):#x}"


@pytest.mark.parametrize("name", as_cases(EXPECTED))
def test_all_five_verdicts(name):
    found = {rules: pyzrl.check(case(name), rules=rules, engine="clingo") for rules in SETS}
    assert {rules: result.admissible for rules, result in found.items()} == EXPECTED[name]["admissible"]
    if "rw3" in EXPECTED[name]:
        assert {"unresolved": sorted(found["rw3"].unresolved), "open_pairs": found["rw3"].open_pairs} == EXPECTED[name][
            "rw3"
        ]


@needs_shared
@pytest.mark.slow
def test_no_set_accepts_a_reducible_grid():
    paths = [path for path in (SHARED / "cases/published").iterdir() if "verdict: reducible" in path.read_text()]
    assert paths and not any(row.admissible for row in pyzrl.compare(paths))


@pytest.mark.parametrize("seed", range(40))
def test_implications_and_heredity(seed):
    grid = random_grid(seed, 5)
    ok = {rules: pyzrl.check(grid, rules=rules).admissible for rules in SETS}
    assert ok["strong"] <= ok["weak"] <= ok["rw3plus"] <= ok["signed"] and ok["rw3"] <= ok["rw3plus"]
    assert [ok[rules] for rules in SETS[2:]] == [Literal(grid).admissible(rules) for rules in SETS[2:]]
    smaller = pyzrl.Grid([["." if entry == "b_1" else entry for entry in row] for row in grid.entries])
    assert all(pyzrl.check(smaller, rules=rules).admissible for rules in SETS[:4] if ok[rules])


@pytest.mark.parametrize("rules", SETS)
@pytest.mark.slow
def test_the_engines_agree(rules):
    for grid in [*map(computed, ["odd_4x4", "opposed_4x2", "c4"]), *(random_grid(seed, 4) for seed in range(10))]:
        opinions = pyzrl.check(grid, rules=rules, cross_check=True).cross_checked
        assert opinions["pydatalog"].startswith("agrees")
        assert opinions["native"].startswith("not run" if rules in SETS[:2] else "agrees")


def test_cross_check_sees_a_difference_that_leaves_the_verdict_alone(monkeypatch):
    def spoilt(*arguments, compute=datalog.compute):
        closure = compute(*arguments)
        return closure._replace(settled=lambda pair: closure.settled(pair) and pair != (0, 1))

    monkeypatch.setattr(datalog, "compute", spoilt)
    ran = run("check", ODD, "--cross-check")
    assert (ran.status, ran.out) == (4, "") and "DISAGREE: only clingo settles [v_1_1, v_1_2]" in ran.err


@pytest.mark.parametrize("rules", SETS[2:])
@pytest.mark.slow
def test_pydatalog_gives_the_same_derivations(rules):
    for grid in (ODD, computed("opposed_4x2"), random_grid(3, 4)):
        ours, theirs = (
            pyzrl.derive_all(grid, resolutions=True, rules=rules, engine=x) for x in ("pydatalog", "clingo")
        )
        assert [(proof.target, proof.cost) for proof in ours] == [(proof.target, proof.cost) for proof in theirs]
        assert run("certify", ODD, "--rules", rules, "--engine", "pydatalog").status == (rules != "signed")


@pytest.mark.slow
def test_pydatalog_on_the_family():
    result = pyzrl.check("m13", engine="pydatalog")
    assert (result.engine, result.admissible, result.open_pairs) == ("pydatalog", True, 0)


@pytest.mark.slow
def test_pydatalog_keeps_no_state_and_leaves_the_callers_alone():
    from pyDatalog import Logic, pyDatalog

    Logic()
    pyDatalog.assert_fact("mine", 1)
    grids = [random_grid(seed, 4) for seed in range(8)] + [grid_of("__import__('os') * / * __import__('os')")]
    threads = threading.active_count()
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda grid: pyzrl.check(grid, engine="pydatalog")[3:8], grids * 2))
    assert found == [pyzrl.check(grid)[3:8] for grid in grids] * 2
    assert pyDatalog.ask("mine(X)").answers == [(1,)] and threading.active_count() <= threads


@pytest.mark.parametrize(
    "rule", ["big :- #count{X : edge(X)} > 3.", "n(I+1) :- cell(I,_,_).", "{a}. :- a.", "p(1..3)."]
)
def test_pydatalog_refuses_what_it_cannot_evaluate(rule, rules):
    ran = run("check", ODD, "--rules", rules(INCLUDE + rule), "--engine", "pydatalog")
    assert ran.status == 2 and "mine.lp:2:" in ran.err and "pyDatalog cannot evaluate" in ran.err


def test_a_direct_set_names_the_condition_and_the_cells():
    result = pyzrl.check(grid_of("1 * / * 1"), rules="weak")
    assert result.violations == (("W2'", ((1, 1), (2, 2), (1, 2), (2, 1))),)
    assert pyzrl.check(grid_of("1 * / * 1"), rules="weak", without=["W2'"]).admissible
    assert [name for name, _ in pyzrl.check(grid_of("1 2 / 2 1"), rules="strong").violations] == ["S2", "S2"]
    ran = run("derive", "b_1", "--rules", "strong")
    assert ran.status == 2 and "has no closure" in ran.err


def test_signed_derivations_show_the_walk():
    odd = pyzrl.derive("a_1_1", "b_5", grid=ODD, rules="signed")
    assert (odd.ground.kind, odd.cost, odd.ground.walk, set(odd.path[-1].pair)) == ("odd", 3, 3, {"a_1_1", "b_5"})
    assert "opposed walk" in run("derive", "b_2", "--grid", DATA / "computed/opposed_4x2.grid", "--rules", "signed").out


def test_an_added_rule_gets_derivations_and_the_bound_of_a_built_in_set(rules):
    added = "% @rule twice cost 1\nsettled(P,Q) :- companion(P,Q,R,S), halves(R,H), settled(R,H), settled(H,S)."
    result = pyzrl.check("m12", rules=rules(INCLUDE + added))
    assert result.admissible and "accepts this grid is rw3plus" in result.conclusion and result.unsound is None
    proofs = pyzrl.derive_all("m12", rules=rules(INCLUDE + added))
    assert any(proof.ground.kind == "rule" and proof.ground.inferences[-1].rule == "twice" for proof in proofs)


def test_a_changed_cost_changes_the_minimum(rules):
    path = rules(CLOSURE.replace("@rule transfer cost 1", "@rule flip cost 3"))
    assert pyzrl.derive("b_1", "b_3", rules=path).cost == 3 * pyzrl.derive("b_1", "b_3").cost == 12
    assert "z_RL(12,5) = 41" in pyzrl.check("m12", rules=rules(CLOSURE)).conclusion  # an unedited copy


@pytest.mark.parametrize(
    ("rule", "statement"),
    [
        ("same(P,Q) :- settled(P,Q), P < Q, not companion(P,Q,_,_).", "are identified"),
        ("perp(P,Q) :- settled(P,Q).", "are orthogonal"),
        ("orthogonal(X,X) :- identified(X).", "orthogonal to itself"),
    ],
)
@pytest.mark.slow
def test_an_unsound_rule_is_shown_up(rule, statement, rules):
    path = rules(f"{INCLUDE}% @rule rash\n{rule}")
    result = pyzrl.check("m12", rules=path)
    assert statement in result.unsound.statement and result.unsound.derivation[-1].rule == "rash"
    assert result.conclusion.startswith("These rules are unsound, so nothing follows from their verdict.")
    assert ("z_RL" in result.conclusion) == ("accepts this grid is rw3plus" in result.conclusion) == result.admissible
    assert "by rash" in run("check", "m12", "--rules", path).out
    assert "unsound" in run("derive", "b_1", "b_3", "--rules", path).out
    assert "UNSOUND" in run("compare", "m12", "--rules", path).out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (INCLUDE + "a :- b,, c.", "mine.lp:2:8: syntax error"),
        (INCLUDE + "a :- 1 ≤ 2.", "mine.lp:2:8: syntax error"),
        (INCLUDE + "a :- b", "full stop"),
        (INCLUDE + "\np(X) :- not q(X).", "mine.lp:3:1: unsafe variables"),
        (INCLUDE + "  #script (python)\nopen('ran','w')\n#end.", "mine.lp:2:3: a script block is never run"),
        (INCLUDE + ":- cell(_,_,_).", "mine.lp:2:1 (a likely cause): the rules have no answer set"),
        (INCLUDE + "{a}.", "mine.lp:2:1 (a likely cause): the rules have several answer sets"),
        (INCLUDE + "admissible.", "both admissible and not_admissible"),
        (INCLUDE + "p(4294967297).", "mine.lp:2:3: 4294967297 does not fit"),
        (INCLUDE + "% @rule x cost many\na.", "mine.lp:2:1: a mark reads"),
        (INCLUDE + "% @rule x\n", "no rule follows"),
        (INCLUDE + "%* open", "never closed"),
        ('#include "nowhere.lp".', "mine.lp:1:1: the included file"),
        ("edge(X) :- cell(_,_,X).", "no verdict is defined"),
    ],
)
def test_bad_rule_files(text, message, rules, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = run("check", ODD, "--rules", rules(text))
    assert ran.status == 2 and message in ran.err and not (tmp_path / "ran").exists()


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_rules_saved_by_a_windows_editor(encoding, end, rules):
    path = rules(("% Löfberg\n" + CLOSURE).replace("\n", end), encoding)
    assert pyzrl.derive("b_16", rules=path).cost == 18
    done = subprocess.run([BIN / "clingo", path, ROOT / "facts/m12.lp"], capture_output=True, text=True)
    assert done.returncode == 30 and "admissible" in done.stdout.split()


def test_an_include_is_not_taken_from_the_working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "closure.lp").write_text("admissible.")
    assert not pyzrl.check(ODD, rules="rw3").admissible


def test_the_time_limit_stops_endless_grounding(rules):
    assert run("check", ODD, "--rules", rules(ENDLESS), "--time-limit", 0.5).status == 3


@pytest.mark.parametrize(("kind", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_no_grounding_outlives_the_command(kind, status, rules):
    process = subprocess.Popen([BIN / "pyzrl", "check", ODD, "--rules", rules(ENDLESS)], stderr=subprocess.DEVNULL)
    while not (children := psutil.Process(process.pid).children()):
        assert process.poll() is None
        time.sleep(0.05)
    time.sleep(0.5)
    process.send_signal(kind)
    assert process.wait(30) == status
    for _ in range(300):
        try:
            if children[0].status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.1)
    pytest.fail("clingo is still grounding")


@pytest.mark.slow
def test_ablation():
    rows = {row["rules"]: row for row in run("compare", "m13", "--ablate", "--format", "json").json}
    left = {name.split()[-1]: (row["unresolved_count"], row["open_pairs"]) for name, row in rows.items()}
    assert (left["complementary"], left["saturation"], left["hole"]) == ((15, 512), (11, 513), (0, 0))


@pytest.mark.slow
def test_two_sets_show_their_difference():
    plain, signed = pyzrl.compare(ODD, rules=["rw3plus", "signed"])
    assert (plain.gain.pairs, len(signed.gain.pairs), signed.gain.shortest.ground.kind) == ((), 3, "odd")
    rows = run("compare", "m12", ODD, "--format", "json").json
    assert [(row["grid"], row["rules"]) for row in rows] == [(g, r) for g in ("m12", str(ODD)) for r in SETS]
    assert (rows[3]["mean"], rows[3]["longest"]) == (round(1103 / 820, 4), 12)


def test_a_file_name_stays_text_in_every_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "=a|b_%").write_text("* *\n")
    out = {form: run("compare", "=a|b_%", "--format", form).out for form in ("csv", "markdown", "latex")}
    assert list(csv.reader(out["csv"].splitlines()))[1][0] == "'=a|b_%"
    assert r"=a\|b\_%" in out["markdown"] and "b_%" not in out["latex"]


def test_rules_lists_and_without_checks_names():
    sets = {info["name"]: list(info["rules"]) for info in run("rules", "--format", "json").json}
    assert sets["rw3"] == ["line", "hole", "transfer", "saturation"] and sets["signed"][-2:] == ["odd", "opposed"]
    assert run("check", ODD, "--rules", "signed", "--without", "odd").status == 1
    assert run("check", ODD, "--rules", "signed", "--without", "opposed").status == 0
    assert "has no rule 'odd'" in run("check", ODD, "--without", "odd").err


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (
            "settled(P,Q) :- companoin(P,Q,A,B), settled(A,B).",
            "2:17: warning: companoin/4 does not occur in any rule head",
        ),
        (
            "settled(P,Q) :- companion(P,Q,A), occupied(A).",
            "companion/3 does not occur in any rule head; is companion/4",
        ),
        ("not_admissible :- not halfs(1,2), 1 = 2.", "halfs/2 does not occur"),
        ("setled(P,Q) :- halves(P,Q).", "2:1: warning: setled/2 is derived but never used; is settled/2 meant?"),
        ("#program more.\nsettled(P,Q) :- occupied(P), occupied(Q).", "2:1: warning: only the part `base` is run"),
        ("not_admissible :- edge(X), X + 1 > 0.", "2:28: warning: operation undefined"),
    ],
)
@pytest.mark.slow
def test_what_clingo_would_say_is_passed_on(text, warning, rules):
    path = rules(INCLUDE + text)
    for command in (["check", ODD], ["derive", "a_1_1", "b_5", "--grid", ODD], ["compare", ODD]):
        ran = run(*command, "--rules", path)
        assert ran.err.count("warning") == 1 and f"{path}:2:" in ran.err and warning in ran.err
        assert ran.status == (command[0] != "compare")
    assert warning in pyzrl.check(ODD, rules=path).warnings[0]


@pytest.mark.parametrize("name", SETS)
def test_sound_habits_get_no_warning(name, rules):
    path = rules(f'#include "{name}.lp". #defined extra/1. #external e. 1 {{ x(X) : X = 1 }} 1. :- extra(1), e, x(2).')
    assert pyzrl.check(ODD, rules=path).warnings == ()


def test_compare_takes_rows_as_the_other_functions_do():
    rows = [["*", "1"], ["1", "."]]
    assert [row.grid for row in pyzrl.compare(rows, rules="rw3")] == ["grid 1"]
    assert [row.grid for row in pyzrl.compare([rows, "m12"], rules="rw3")] == ["grid 1", "m12"]
