"""Every use of a name that numba does not promise to keep.

They make compiling shorter, compiled code faster and the cache stricter, and change no result. So each is looked for
first, and where one is missing, numba's ordinary compiler or its ordinary cache does the work.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

import numba
from numba.core.typing.templates import AttributeTemplate  # the argument of the public `infer_getattr`

__all__ = ["AttributeTemplate", "dispatcher", "inner_dispatcher", "listen", "load_without_blas", "use_strict_cache"]

Function = Callable[..., Any]


def _find(module: str, name: str) -> Any:
    """None if it is not there."""
    try:
        return getattr(import_module(f"numba.core.{module}"), name, None)
    except ImportError:
        return None


def _has(thing: object, *names: str) -> bool:
    return all(hasattr(thing, name) for name in names)


def load_without_blas() -> None:
    """Load numba's array functions without their probe for SciPy's BLAS, which takes a fifth of a short command.

    No kernel of ours needs BLAS. In other code that numba compiles, a few inner products become plain loops.
    """
    blas = "scipy.linalg.cython_blas"
    if blas in sys.modules:
        return
    sys.modules[blas] = None  # type: ignore[assignment]  # this makes importing it fail at once
    try:
        with suppress(ImportError):
            import_module("numba.np.arraymath")
    finally:
        del sys.modules[blas]


def listen(kind: str, on_start: Callable[[], None], on_end: Callable[[], None] = lambda: None) -> None:
    """Have these called around each of the compiler's events of this kind."""
    base, register = _find("event", "Listener"), _find("event", "register")
    if base and register:
        methods = {"on_start": lambda *_: on_start(), "on_end": lambda *_: on_end()}
        with suppress(ValueError):  # numba has no such event
            register(kind, type("Listener", (base,), methods)())


def dispatcher(function: Function, options: dict[str, bool], **public_options: Any) -> Any:
    """`numba.njit`, with those of the options that this numba knows."""
    known = _find("cpu", "CPUTargetOptions")
    options = {name: value for name, value in options.items() if hasattr(known, name)}
    jit: Callable[..., Any] = numba.njit
    return jit(nogil=True, error_model="numpy", **options, **public_options)(function)


def inner_dispatcher(function: Function, options: dict[str, bool]) -> Any:
    """The same for calls from compiled code alone."""
    compiler = _inner_compiler()
    pipeline = {"pipeline_class": compiler} if compiler else {}
    inner = dispatcher(function, options | {"no_cpython_wrapper": True}, **pipeline)
    if template := getattr(inner, "get_call_template", None):
        # Otherwise numba compiles the function again for each constant that it is called with.
        inner.get_call_template = lambda types, named: template(tuple(map(numba.types.unliteral, types)), named)
    return inner


@cache
def _inner_compiler() -> type | None:
    """numba optimises each function and turns it into machine code, and does both again in every caller, which takes
    in a copy of it. Only the outermost copy ever runs, so this compiler leaves out the rest of that work.
    """
    library: Any = _find("codegen", "JITCodeLibrary")
    compiler: Any = _find("compiler", "Compiler")
    needed = "_optimize_final_module", "_finalize_specific", "_get_module_for_linking", "get_defined_functions"
    if not (_has(library, *needed) and _has(compiler, "define_pipelines")):
        return None

    class OnlyForCallers(library):  # type: ignore[misc]
        def _optimize_final_module(self) -> None:
            """The outermost caller does it."""

        def _finalize_specific(self) -> None:
            """Make the copy for the callers, and then machine code for the variables alone, which numba looks up."""
            self._finalized = True
            self._get_module_for_linking()
            for function in self.get_defined_functions():
                function.linkage = "available_externally"
            super()._finalize_specific()

    class InnerCompiler(compiler):  # type: ignore[misc]
        def define_pipelines(self) -> Any:
            with suppress(AttributeError):  # numba then makes an ordinary library
                ours = OnlyForCallers(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
                ours.enable_object_caching()
                if _has(ours, "_finalized"):
                    self.state.library = ours
            return super().define_pipelines()

    return InnerCompiler


def use_strict_cache(compiled: Any, function: Function, digest: str, suffix: str) -> bool:
    """Key a dispatcher's cache on a digest, and tell its files by a suffix. False if this numba does not allow it.

    numba's ordinary cache looks only at the date and size of a function's own file, and so misses a change to a helper
    in another. As that one does, this raises RuntimeError or OSError if no folder can be written.
    """
    kind, index_file = _forgiving_cache(), _find("caching", "IndexDataCacheFile")
    if not (kind and index_file and _has(compiled, "_cache")):
        return False
    try:
        strict = kind(function)
        if not _has(strict, "_cache_file"):
            return False
        # The digest is in the names too: a save that is cut short must not leave a new index over old code.
        name = f"{strict._impl.filename_base}.{digest[:16]}{suffix}"
        strict._cache_file = index_file(strict.cache_path, name, digest)
    except (AttributeError, TypeError):
        return False
    compiled._cache = strict
    return True


@cache
def _forgiving_cache() -> type | None:
    """A cache is only ever a help: what cannot be read is compiled, and need not be saved."""
    ordinary: Any = _find("caching", "FunctionCache")
    if not _has(ordinary, "load_overload", "save_overload", "flush"):
        return None

    class ForgivingCache(ordinary):  # type: ignore[misc]
        def load_overload(self, *arguments: Any) -> Any:
            try:
                return super().load_overload(*arguments)
            except Exception:  # a damaged pickle fails in many ways
                with suppress(OSError):
                    self.flush()
                return None

        def save_overload(self, *arguments: Any) -> None:
            with suppress(Exception):
                super().save_overload(*arguments)

    return ForgivingCache
