"""How hot loops are compiled: the `kernel` decorator, and numbers that hold many traces at once."""

from .kernel import kernel, subroutine

__all__ = ["kernel", "subroutine"]
