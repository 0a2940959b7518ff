"""Counted nouns in messages."""

from typing import SupportsInt


def count_of(count: SupportsInt, singular: str, plural: str = "") -> str:
    """As in 1 gap and 2 gaps. A phrase gives its own plural: `count_of(n, "row is", "rows are")`."""
    return f"{int(count):,} {singular if int(count) == 1 else plural or singular + 's'}"
