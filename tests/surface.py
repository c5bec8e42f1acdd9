"""The public surface of whichever pyzrl is installed. `python tests/surface.py` prints it, to record a release."""

import argparse
import inspect
import io
import json
import os
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

import pyzrl
from pyzrl.cli import main

REPORTS = [
    "check m13 --cross-check --rules weak",
    "check m13 --rules rw3",
    "derive a_10_4 P_3 --full",
    "derive b_5 --rules rw3",
    "derive b_16 --minimize size",
    "show m12",
    "certify m12 -o c.jsonl",
    "verify c.jsonl",
    "certify cited.grid -o cited.jsonl",
    "verify cited.jsonl",
    "audit 12",
    "compare m13 --rules rw3,rw3plus",
    "compare --separate rw3,rw3plus",
    "compare --rules rw3,rw3plus",
    "soundness rw3",
    "rules",
    "search 4 4 --total 10",
    "count 4 4 --total 10",
    "value 4 4",
    "table --rules weak",
    "check kt",
    "check fails.family",
    "derive P_i U_j --grid kt",
    "derive P_i --grid kt --full",
    "certify n3 -o family.jsonl",
    "verify family.jsonl",
    "rank m12",
    "rank small.grid --certificate reducible.jsonl",
    "verify reducible.jsonl",
    "compare --refute rw3 --max-cells 4",
    "value 4 4 --from-scratch --certificate value.jsonl",
    "verify value.jsonl",
    "value 4 4 --number z_2",
    "value 100 5",
    "count 4 4 --total 10 --number z_2",
    "table --number z_2",
    "table --formulas",
    "extend m12",
    "theorem 3 -o three",
    "derive a_10_4 P_3 --minimize rectangles",
    "derive b_16 --alternatives 2",
    "derive --all --full --grid small.grid --minimize rectangles",
    "compare small.grid --rules rw3,rw3plus --minimize rectangles",
    "search --skeleton own.grid --total 10",
    "count --skeleton own.grid --total 10",
    "value --skeleton own.grid",
    "value 4 4 --number z_2A --certificate any.jsonl",
    "verify any.jsonl",
    "value 20 10 --certificate cited-value.jsonl",
    "verify cited-value.jsonl",
    "value 300 20",
    "table --number z_2A",
    "theorem 21 -o wide",
    "verify c.jsonl --coq coq",
]
FAILING_FAMILY = Path(__file__).resolve().parent / "data/families/fails_at_9.family"


def printed(arguments):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()), suppress(SystemExit):
        main(arguments)
    return out.getvalue()


def keys(data, path):
    """The path to each value, with its type unless it is null."""
    if isinstance(data, dict):
        return {f"{path}.{key}" for key in data} | {x for key in data for x in keys(data[key], f"{path}.{key}")}
    if isinstance(data, list):
        return {x for item in data for x in keys(item, f"{path}[]")}
    return set() if data is None else {f"{path}: {type(data).__name__}"}


def parameters(name, function):
    for k, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "" if parameter.kind == parameter.KEYWORD_ONLY else f" at {k}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"{name}({parameter.name}{place})"
        yield f"{name}({parameter.name}{default})" if default else name


def python_names():
    for name in pyzrl.__all__:
        thing = getattr(pyzrl, name)
        yield name
        if isinstance(thing, type):
            yield from (f"{name}.{member}" for member in vars(thing) if not member.startswith("_"))
            yield from (f"{name} is {base.__name__}" for base in thing.__mro__[1:])
        if not (isinstance(thing, type) and issubclass(thing, Exception)):
            yield from parameters(name, thing)


def flags(command):
    parsers = []
    with patch.object(argparse.ArgumentParser, "print_help", lambda parser: parsers.append(parser)):
        printed([command, "--help"])
    for action in parsers[0]._actions:
        for flag in action.option_strings:
            yield from (f"{command} {flag} {choice}".strip() for choice in ["", *(action.choices or ())])


def surface():
    """Run it in an empty folder."""
    Path("small.grid").write_text("* *\n* 1\n1 *\n")
    Path("own.grid").write_text("* * * .\n* . . *\n. * . *\n. . * *\n")
    Path("fails.family").write_bytes(FAILING_FAMILY.read_bytes())
    Path("cited.grid").write_text(printed(["search", "8", "8", "--total", "44"]))  # z(8,8) is an outside fact
    found = set(python_names())
    for report in REPORTS:
        found |= {*flags(report.split()[0]), *flags("facts")}
        with patch.dict(os.environ, PATH=""):  # the reports do not depend on whether Coq is installed
            out = printed([*report.split(), "--format", "json"])
        for text in out.splitlines() if "--all" in report else [out]:
            found |= keys(json.loads(text), report.split()[0])
    return sorted(found)


if __name__ == "__main__":
    print("\n".join(surface()))
