"""A numba that has renamed what is private to it still compiles and caches our kernels."""

import os
import re
import subprocess
import sys

import pytest
from support import ROOT

# numba is loaded with one name changed throughout its source, as a later version might have it.
RENAMING = """
import re, sys
from importlib.machinery import SourceFileLoader

unchanged, renamed = SourceFileLoader.get_code, []

def get_code(loader, module):
    if module.startswith("numba."):
        text, count = re.subn(rf"\\b{sys.argv[1]}\\b", sys.argv[1] + "_renamed", loader.get_source(module))
        if count:
            renamed.append(module)
            return compile(text, loader.path, "exec")
    return unchanged(loader, module)

SourceFileLoader.get_code = get_code
import numpy, kernels
assert renamed
box = kernels.Box(numpy.array([12, 7]))
print(kernels.outer(box), kernels.helper(12), sum(kernels.outer.from_python.stats.cache_hits.values()))
"""
KERNELS = """
from dataclasses import dataclass
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit
from pyzrl.runtime.records import Record

@dataclass(frozen=True)
class Box(Record):
    words: Array

@inline
def helper(word):
    return 10 * lowest_bit(word) + count_bits(word)

@kernel
def outer(box):
    return helper(box.words[0]) + helper(box.words[1])
"""
OF_THE_COMPILER = ["_get_module_for_linking", "_finalize_specific", "_finalized", "JITCodeLibrary", "get_call_template"]
OF_THE_CACHE = ["_impl", "_cache_file", "_cache", "FunctionCache", "IndexDataCacheFile"]


@pytest.mark.slow
@pytest.mark.parametrize("name", [*OF_THE_COMPILER, *OF_THE_CACHE, "_nrt", "CPUTargetOptions", "Listener"])
def test_kernels_run_and_are_cached_without_a_private_name(name, tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    for cache_hits in (0, 1):
        command = [sys.executable, "-c", RENAMING, name]
        ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert ran.stdout == f"25 22 {cache_hits}\n", ran.stderr


def test_this_numba_needs_no_fallback():
    """If this fails, results are still right, but `numba_internals` should learn the new names."""
    from pyzrl.runtime import numba_internals

    compiled = numba_internals.dispatcher(os.path.basename, {"_nrt": False})
    assert compiled.targetoptions["_nrt"] is False and numba_internals._inner_compiler()
    assert numba_internals.use_strict_cache(compiled, test_this_numba_needs_no_fallback, "0" * 64, "")


def test_one_module_imports_from_inside_numba():
    inside = re.compile(r"numba\.(?!extending\b|njit\b|types\b)[a-z]")
    assert [x.name for x in (ROOT / "pyzrl").rglob("*.py") if inside.search(x.read_text())] == ["numba_internals.py"]
