"""The compiler for functions that only compiled code calls.

numba optimises each function and turns it into machine code, and does both again in every caller, which takes in a
copy of it. Only the outermost copy ever runs, so here the rest of that work is left out.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

__all__ = ["InnerCompiler"]


class _OnlyForCallers(JITCodeLibrary):
    """If numba renames the two methods that are replaced here, compiling is slower and nothing else changes."""

    def _optimize_final_module(self) -> None:
        """The outermost caller does it."""

    def _finalize_specific(self) -> None:
        """Make the copy for the callers, and then machine code for the variables alone, which numba looks up."""
        self._finalized = True
        self._get_module_for_linking()  # type: ignore[no-untyped-call]
        for function in self.get_defined_functions():  # type: ignore[no-untyped-call]
            function.linkage = "available_externally"
        super()._finalize_specific()  # type: ignore[no-untyped-call]


class InnerCompiler(Compiler):
    def define_pipelines(self) -> Any:
        codegen, name = self.state.targetctx.codegen(), self.state.func_id.func_qualname
        self.state.library = _OnlyForCallers(codegen, name)  # type: ignore[no-untyped-call]
        self.state.library.enable_object_caching()
        return super().define_pipelines()  # type: ignore[no-untyped-call]
