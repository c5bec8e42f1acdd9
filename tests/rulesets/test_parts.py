"""Includes, program parts and constants mean what they mean to bare clingo, and a fault is the user's line's."""

import random
import shutil

import clingo
import pytest
from support import DATA, ROOT, grid_of, run, slow

import pyzrl
from pyzrl import rulesets
from pyzrl.formats import facts

CLOSURE = '#include "closure.lp".\n'
BLIND = "% @rule blind\nsettled(P,Q) :- occupied(P), occupied(Q), P != Q.\n"
REJECTED = grid_of("1 * / * 1 / * .")
ODD = DATA / "computed/odd_4x4.grid"
PARTS = ["base", "base", "base()", "drafts", "step(k)", "base(k)"]


@pytest.fixture
def write(tmp_path, monkeypatch):
    def write(main, **others):
        for name, text in {"main": main, **others}.items():
            (tmp_path / f"{name}.lp").write_text(text)
        return "main.lp"

    monkeypatch.chdir(tmp_path)
    return write


def bare_atoms(path):
    """The one answer set when clingo opens the files itself, or None if it refuses them."""
    control, models = clingo.Control(["--models=2"], logger=lambda *_: None, message_limit=1000), []
    try:
        control.load(path)
        control.add("base", [], "\n".join(facts.lines(REJECTED)))
        control.ground([("base", [])])
    except RuntimeError:
        return None
    control.solve(on_model=lambda model: models.append({str(atom) for atom in model.symbols(atoms=True)}))
    (atoms,) = models
    return atoms


def random_tree(rng):
    """Files that include each other at random, also twice and in circles. Each fact `seen` tells of one place."""
    names = ["main", "a", "b", "c", "longer"]
    constants = ["#const k = 1.", "#const k = 2. [override]", "#const j = k.", "#const show = verdict. [override]"]
    constants = rng.sample(constants, rng.randint(0, 4)) + ["#const j = 3."] * (rng.random() < 0.15)
    files = {}
    for name in names:
        statements = [f"seen({name},{place},k,j,show)." for place in range(rng.randint(2, 4))]
        statements += [f"#program {rng.choice(PARTS)}." for _ in range(rng.randint(0, 2))]
        statements += [f'#include{rng.choice(["", " ", " %* *% "])}"{x}.lp".' for x in rng.sample(names, 2)]
        extras = ["#show seen/5.", "#show.", "#defined gone/1.", 'text("#program drafts.").', "% #program drafts.\n"]
        statements += rng.sample([*extras, "off(line).", BLIND], 1)
        files[name] = statements
    for statement in [*constants, CLOSURE]:
        files[rng.choice(names)].append(statement)
    for statements in files.values():
        rng.shuffle(statements)
    return {name: "".join(x + rng.choice("\n\n ") for x in statements) for name, statements in files.items()}


@pytest.mark.parametrize("seed", [*range(4), *map(slow, range(4, 80))])
def test_random_trees_of_files_get_the_verdict_of_bare_clingo(seed, write, tmp_path):
    shutil.copy(ROOT / "rules/closure.lp", tmp_path)
    files = random_tree(random.Random(seed))
    atoms = bare_atoms(write(**files))
    if not atoms or not atoms & {"admissible", "not_admissible"}:
        with pytest.raises(pyzrl.InputError, match=r"redefinition|no verdict is defined"):
            pyzrl.check(REJECTED, rules="main.lp")
    else:
        for engine in ("clingo", "pydatalog"):
            assert pyzrl.check(REJECTED, rules="main.lp", engine=engine).admissible == ("admissible" in atoms)
    if atoms:  # now a verdict that hangs on every fact: this one is yes only if just the same ones are seen
        seen = [atom for atom in atoms if atom.startswith("seen(")]
        verdict = f"admissible :- {''.join(f'{x}, ' for x in seen)} #count {{ F,P : seen(F,P,_,_,_) }} = {len(seen)}."
        (tmp_path / "closure.lp").write_text("#const show = all.")
        write(files["main"] + "\n#program base.\n" + verdict)
        assert "admissible" in bare_atoms("main.lp") and pyzrl.check(REJECTED, rules="main.lp").admissible


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
@pytest.mark.parametrize(
    ("text", "admissible"),
    [
        ('#program drafts.\n#include "blind.lp".', False),
        ('#program drafts.\n#include "empty.lp".\n' + BLIND, True),
        ('#include "empty.lp".\n#program drafts.\n#include "empty.lp".\n' + BLIND, False),
        ('#program drafts.\n#include "blind.lp".\n#include "blind.lp".', False),
        ("#const show = verdict. [override]", False),
        ("settled(P,Q) :- occupied(P), occupied(Q), P != Q, show = all.", True),
        ("#program drafts.\n#external e.", False),
    ],
)
def test_parts_and_constants(text, admissible, engine, write):
    path = write(CLOSURE + text, blind=BLIND, empty="")
    assert pyzrl.check(REJECTED, rules=path, engine=engine).admissible == admissible


def test_marks_and_off_facts_count_only_where_they_are_grounded(write):
    path = write(CLOSURE + 'off(line;hole).\n#program drafts.\noff(transfer).\n#include "blind.lp".', blind=BLIND)
    loaded = rulesets.load(path)
    assert loaded.names == ("transfer", "saturation", "complementary")
    assert [warning.split(": ")[0] for warning in loaded.warnings] == ["main.lp:3:1"]


def test_a_state_is_refused_once_a_rule_has_moved_to_another_part(write):
    command = ["count", 2, 2, "--total", 3, "--rules", "main.lp", "--state", "s"]
    write(CLOSURE + "#program drafts.\n#program base.\nnot_admissible.")
    assert run(*command, "--format", "json").json["accepted"] == 0
    write(CLOSURE + "#program drafts.\nnot_admissible.")
    assert "from another problem" in run(*command).err


FEEDBACK = '#include "signed.lp".\n% @rule feedback cost 0\nsettled(P,Q) :- certified(P,Q).\n'
CYCLE = "cycle through negation (settled/2 needs certified/2, which needs arc/3, which needs left/2, which needs not"


@pytest.mark.parametrize("engine", ["clingo", "pydatalog"])
@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (FEEDBACK, "main.lp:3:1", CYCLE),
        (FEEDBACK + "settled(P,Q) :- settled(Q,P), halves(P,Q).", "main.lp:3:1", CYCLE),
        ('#include "feedback.lp".\n#include "signed.lp".', "feedback.lp:1:1", CYCLE),
        (CLOSURE + "settled(P,Q) :- open(_,_), occupied(P), occupied(Q).", "main.lp:2:1", "not orthogonal/2"),
        (CLOSURE + "#const show = verdict.", "main.lp:2:1", "redefinition"),
        ('#include "constant.lp".\n' + CLOSURE, "constant.lp:1:1", "redefinition"),
        (CLOSURE + "#const hole = f(x).\n#const x = hole.", "main.lp:", ""),
        (CLOSURE + "\nadmissible.\nnot_admissible :- open(_,_).", "main.lp:3:1", "both admissible and"),
        ("a :- b,\n" + CLOSURE + "c.", "main.lp:2:1", "#include inside a statement"),
        ('#include "mark.lp".\n' + CLOSURE, "mark.lp:3:1", "no rule follows"),
        (CLOSURE + '#program drafts. #include "constant.lp". a :- b,, c.', "main.lp:2:49", "syntax error"),
    ],
)
def test_an_error_starts_with_the_users_line(text, place, cause, engine, write):
    others = {"feedback": "settled(P,Q) :- certified(P,Q).", "constant": "#const show = 1.", "mark": "a.\n\n% @rule x"}
    with pytest.raises(pyzrl.InputError) as raised:
        pyzrl.check(ODD, rules=write(text, **others), engine=engine)
    assert str(raised.value).startswith(place) and cause in str(raised.value)
