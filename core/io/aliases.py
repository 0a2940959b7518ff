"""The names under which files hold curves and columns."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from ... import resources


@cache
def aliases(group: str) -> dict[str, list[str]]:
    """`group` is "curves", "columns" or "words"."""
    return tomllib.loads(files(resources).joinpath("aliases.toml").read_text("utf-8"))[group]


def plain_heading(heading: str) -> str:
    """The form in which the column names are listed."""
    return re.sub(r"[\W_]", "", heading.lower())
