"""Compiled functions that are kept on disk where that is possible, and compiled anew where it is not."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


class _ForgivingCache(FunctionCache):
    """Unpickling a damaged file can raise anything."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba would first load its whole compiler, which takes longer than all the kernels do.
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def kernel(**options: Any) -> Callable[[Function], Function]:
    """numba's `njit` with these options, free of the interpreter's lock and cached."""
    options |= {"nogil": True, "no_cfunc_wrapper": True}

    def compiled(function: Function) -> Function:
        dispatcher: Any = njit(**options)(function)
        # numba raises this where it finds no folder that it may write to.
        with suppress(RuntimeError):
            dispatcher._cache = _ForgivingCache(function)
        return dispatcher

    return compiled


def subroutine(function: Function) -> Function:
    """For a function that only kernels call. A kernel's cache notices changes to its own file alone."""
    return cast(Function, register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function))
