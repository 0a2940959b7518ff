"""How the survey file spells priors, the names of codes, cut-offs and painted intervals."""

import math
import re
from typing import Any

from ...errors import InputError
from ...io.toml_entries import Entries
from ...lithology.attributes import ROCK_ATTRIBUTES, quantity_of
from ...lithology.labels import Cutoff, Painted
from ...parameters import Form, Unit


def cutoff_unit(attribute: str) -> float:
    """The SI size of the unit in which limits are typed. Those of a log curve are in its file's unit."""
    return quantity_of(attribute).display_unit if attribute in ROCK_ATTRIBUTES else 1.0


def _read_priors(entries: Entries, key: str, unit: Unit) -> tuple[tuple[str, Any], ...]:
    table = entries.table(key)
    return tuple((name, table.number(name, unit.size)) for name in table.values)


def _read_code_names(entries: Entries, key: str, unit: Unit) -> tuple[tuple[int, str], ...]:
    table = entries.table(key)
    for code in table.values:
        if not re.fullmatch("-?[0-9]{1,9}", code):
            raise table.error(code, 'expected a code and its name, such as 1 = "shale"')
    return tuple((int(code), table.require(code, table.text(code))) for code in table.values)


def _read_cutoff(table: Entries) -> Cutoff:
    table.allow(("facies", "attribute", "low", "high"))
    facies, attribute = (table.require(key, table.text(key)) for key in ("facies", "attribute"))
    low, high = (table.number(key, cutoff_unit(attribute)) for key in ("low", "high"))
    try:
        return Cutoff(
            facies, attribute, -math.inf if low is None else low, math.inf if high is None else high
        )
    except InputError as error:
        raise InputError(error.cause, table.path, table.place) from None


def _written_cutoff(cutoff: Cutoff) -> dict[str, Any]:
    limits, size = {"low": cutoff.low, "high": cutoff.high}, cutoff_unit(cutoff.attribute)
    closed = {key: Unit.NONE.shown(limit / size) for key, limit in limits.items() if math.isfinite(limit)}
    return {"facies": cutoff.facies, "attribute": cutoff.attribute, **closed}


def _read_painted(table: Entries) -> Painted:
    table.allow(("well", "top_m", "base_m", "facies"))
    top, base = (table.require(key, table.number(key)) for key in ("top_m", "base_m"))
    if base < top:
        raise table.error("base_m", "the base lies above the top")
    return Painted(table.require("well", table.text("well")), top, base, table.text("facies") or "")


def _written_painted(each: Painted) -> dict[str, Any]:
    return {"well": each.well, "top_m": each.top, "base_m": each.base, "facies": each.facies}


def _read_merged(entries: Entries, key: str, unit: Unit) -> tuple[tuple[str, ...], ...]:
    groups = entries.values[key]
    if not isinstance(groups, list) or not all(
        isinstance(group, list) and all(isinstance(name, str) for name in group) for group in groups
    ):
        raise entries.error(key, f"expected lists of names, such as {MERGED.example}")
    return tuple(map(tuple, groups))


MERGED = Form('[["marl", "shale"], …]', _read_merged, lambda groups, _: list(map(list, groups)))
PRIORS = Form(
    '{ "gas sand" = 10, … }',
    _read_priors,
    lambda priors, unit: {name: unit.shown(prior) for name, prior in priors},
)
CODE_NAMES = Form(
    '{ 1 = "shale", … }', _read_code_names, lambda names, _: {str(code): name for code, name in names}
)
CUTOFFS = Form(
    '[{ facies = "sand", attribute = "Log GR", low = 0, high = 60 }, …]',
    lambda entries, key, _: tuple(map(_read_cutoff, entries.tables(key))),
    lambda cutoffs, _: list(map(_written_cutoff, cutoffs)),
)
PAINTED = Form(
    '[{ well = "W1", top_m = 2010, base_m = 2025, facies = "sand" }, …]',
    lambda entries, key, _: tuple(map(_read_painted, entries.tables(key))),
    lambda painted, _: list(map(_written_painted, painted)),
)
