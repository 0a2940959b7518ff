"""Faults as the interpreter draws them: sticks, and the surfaces through them."""
