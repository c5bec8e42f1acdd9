"""The examples in the README and the manual are run, and must print what they show."""

import doctest
import os
import re
import shutil
import subprocess

import pytest
from support import BIN, ROOT

import pyzrl

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```$", re.M | re.S)


def matches(shown, printed):
    """`...` stands for any text; alone on a line it stands for any number of lines, also none."""
    return doctest.OutputChecker().check_output(re.sub(r"(?m)^\.\.\.\n", "...", shown), printed, doctest.ELLIPSIS)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda page: page.name
)
@pytest.mark.slow
def test_console_examples(page, tmp_path):
    for folder in ("rules", "facts"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    wrong = []
    for name, language, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            (tmp_path / name).write_text(body, encoding="utf-8")
        for example in body.split("$ ")[1:] if language == "console" else ():
            command, _, shown = example.partition("\n")
            ran = subprocess.run(
                command, shell=True, cwd=tmp_path, env=os.environ | path, capture_output=True, text=True
            )
            assert ran.returncode in (0, 1, 30), ran.stderr
            if not matches(shown, ran.stdout):
                wrong.append(f"$ {command}\n{ran.stdout}")
    assert not wrong, "\n".join(wrong)


def test_python_examples():
    failed, tried = doctest.testfile(str(ROOT / "docs/reference/python.md"), module_relative=False, encoding="utf-8")
    assert tried and not failed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_links_lead_somewhere():
    broken = []
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert not broken, "\n".join(broken)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


@pytest.mark.slow
def test_every_json_key_and_public_name_is_in_the_manual(tmp_path):
    results = [
        pyzrl.check("m12"),
        pyzrl.derive("b_16", full=True),
        pyzrl.compare("m12", rules="rw3")[0],
        pyzrl.table()[0],
    ]
    results += [pyzrl.value(4, 4), pyzrl.count(4, 4, total=10), pyzrl.separate("rw3", "rw3plus"), pyzrl.audit([12])]
    results += [pyzrl.check("kt"), pyzrl.derive("P_i", grid="kt"), pyzrl.formulas()[0], pyzrl.theorem(3, tmp_path)]
    results += [pyzrl.rank("m12"), pyzrl.refute("rw3", max_cells=4), pyzrl.certify("m12", tmp_path / "c")]
    results += [pyzrl.soundness("complete"), pyzrl.order("rw3", "rw3plus")]
    commands, python = (
        (ROOT / "docs/reference" / name).read_text(encoding="utf-8") for name in ("commands.md", "python.md")
    )
    assert [key for result in results for key in result.to_json() if f"`{key}`" not in commands] == []
    assert [name for name in pyzrl.__all__ if f"`{name}" not in python] == []


def test_the_picture_is_current():
    assert (
        pyzrl.derive("b_1", "b_15")
        ._repr_html_()
        .endswith((ROOT / "docs/guide/derivation.svg").read_text(encoding="utf-8"))
    )
