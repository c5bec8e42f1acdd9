"""A claim translated for Coq, and the files of the project that proves it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

LIBRARY = Path(__file__).with_name("coq")
_REQUIRED = re.compile(r"^From Zrl Require (?:Import |Export )?([\w\s]+)\.", re.MULTILINE)


@dataclass(frozen=True)
class Translation:
    """What a certificate becomes. Nothing in it is trusted but the statement, which the user is shown."""

    modules: dict[str, str]  # the generated files, by their names without ".v"; make starts them in this order
    statement: str  # in the words of Statement.v alone
    imports: tuple[str, ...]  # the library's modules that the proof uses, besides Statement
    proof: str  # tactics; they name a generated lemma with its module, as in GridData.checked
    remark: str | None = None  # what the certificate claims and the statement does not, and why


def project_files(translation: Translation) -> dict[str, str]:
    """Every file of the project, by name. Of the library it has only what the proof needs."""
    modules = translation.modules | {"Conclusion": _conclusion(translation), "Result": _result(translation)}
    modules = library_for(modules.values(), besides=modules) | modules
    files = {f"{name}.v": text for name, text in modules.items()}
    return files | {"_CoqProject": "-Q . Zrl\n" + "".join(f"{name}\n" for name in files), "Makefile": makefile(modules)}


def required_by(text: str) -> list[str]:
    """The modules of Zrl that a Coq file names."""
    return [name for names in _REQUIRED.findall(text) for name in names.split()]


def library_for(texts: Iterable[str], besides: Iterable[str] = ()) -> dict[str, str]:
    """The library's modules that these files need, directly or not, each after those that it needs itself."""
    generated = set(besides)
    found: dict[str, str] = {}

    def add_needs(text: str) -> None:
        for name in required_by(text):
            if name not in found and name not in generated:
                module = (LIBRARY / f"{name}.v").read_text(encoding="utf-8")
                add_needs(module)
                found[name] = module

    for text in texts:
        add_needs(text)
    return found


def _conclusion(translation: Translation) -> str:
    return f"""(* From what the checkers computed to the theorem. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum zify.
From Zrl Require Import {" ".join(["Statement", *translation.imports])}.
From Zrl Require {" ".join(translation.modules)}.

Lemma conclusion : {translation.statement}.
Proof.
{translation.proof}
Qed.
"""


def _result(translation: Translation) -> str:
    return f"""(* Only Statement is imported, so no other file of the project can change what the theorem means. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Zrl Require Import Statement.
From Zrl Require Conclusion.

Theorem result : {translation.statement}.
Proof. exact Conclusion.conclusion. Qed.

Set Printing Depth 1000.
Check result.
Print Assumptions result.
"""


def makefile(modules: Mapping[str, str]) -> str:
    needs = "".join(
        f"{name}.vo:{''.join(f' {needed}.vo' for needed in required_by(text))}\n" for name, text in modules.items()
    )
    return f"""# make -j2         proves the theorem in Result.v on two cores, and prints it and what it assumes
# make -j2 check   does the same, and then checks the compiled proof again with coqchk
# Both copy the sources into an empty folder, so they start from no compiled file and see nothing else that is here.
SOURCES = {" ".join(f"{name}.v" for name in modules)}
HAS_COQC := $(shell command -v coqc)
COQC = $(if $(HAS_COQC),coqc,rocq compile)
COQCHK = $(if $(HAS_COQC),coqchk,rocq check)
COQFLAGS = -q -noglob -w -notation-overridden,-ambiguous-paths -Q . Zrl
# A long list needs a deep stack.
DEEP = ulimit -s $$(ulimit -H -s);

.PHONY: result check result-here check-here clean
.DELETE_ON_ERROR:
.SUFFIXES:

result check:
\t@empty=$$(mktemp -d) && trap 'rm -rf "$$empty"' EXIT && trap 'exit 1' HUP INT TERM && \\
\tcp Makefile $(SOURCES) "$$empty" && $(MAKE) --no-print-directory -C "$$empty" $@-here

# These two believe the compiled files that they find. They prove nothing about a folder from someone else.
result-here: Conclusion.vo
\t@$(DEEP) $(COQC) $(COQFLAGS) Result.v

check-here: result-here
\t$(DEEP) $(COQCHK) -silent -o -bytecode-compiler yes -Q . Zrl Zrl.Result

# No built-in rule may make a source out of another file.
Makefile $(SOURCES): ;

clean:
\trm -f *.vo *.vok *.vos .*.aux .lia.cache .nia.cache

%.vo: %.v
\t@echo "COQC $<"
\t@$(DEEP) $(COQC) $(COQFLAGS) $<
\t@echo "DONE $<"

{needs}"""
