"""Any nested JSON figures as plain tables."""

from collections.abc import Iterator, Mapping
from typing import Any

from .markup import Html, heading, join, table

_WORDS = {"lambda": "λ", "nu": "ν", "ip": "Ip", "is": "Is", "vp": "Vp", "vs": "Vs", "f1": "F1"}
_ABBREVIATIONS = ("pp", "ps", "ri", "cri", "ai", "ei", "rms", "md")
_UNITS = {"_s_km": "s/km", "_ms": "ms", "_hz": "Hz", "_deg": "°", "_percent": "%", "_db": "dB", "_m": "m"}
_UNITS |= {"_m_s": "m/s", "_kg_m3": "kg/m³", "_mpa": "MPa", "_gpa": "GPa", "_c": "°C"}
_MOST_COLUMNS = 9


def label(key: str) -> str:
    """For example "shift (ms)" for shift_ms. A key that is not in snake case is a name, and stays."""
    if key != key.lower() or " " in key:
        return key
    ending = next((ending for ending in _UNITS if key.endswith(ending)), "")
    words = key.removesuffix(ending).split("_")
    text = " ".join(word.upper() if word in _ABBREVIATIONS else _WORDS.get(word, word) for word in words)
    return f"{text} ({_UNITS[ending]})" if ending else text


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)


def _rows(figures: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    for key, value in figures.items():
        if isinstance(value, Mapping):
            yield from _rows(value, (*path, label(key)))
        else:
            yield " ▸ ".join((*path, label(key))), value


def records_table(records: list[Mapping[str, Any]]) -> Html:
    """A row for each record, or a column if they have many fields."""
    flat = [dict(_rows(record, ())) for record in records]
    fields = list(dict.fromkeys(key for record in flat for key in record))
    if len(fields) > _MOST_COLUMNS:
        return table((), ([field, *(record.get(field) for record in flat)] for field in fields))
    return table(fields, ([record.get(field) for field in fields] for record in flat))


def plain_tables(figures: Mapping[str, Any]) -> Html:
    """One table of names and values, then one for each list of records."""
    rows = list(_rows(figures, ()))
    simple = [row for row in rows if not _is_records(row[1])]
    lists = (heading(name) + records_table(value) for name, value in rows if _is_records(value))
    return join([table((), simple) if simple else "", *lists])
