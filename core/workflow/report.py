"""What the stages publish, gathered into the content of report.json."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np

from ..data import Section
from ..errors import Unavailable
from .catalogue import all_stages
from .evaluation import Evaluation


@dataclass(frozen=True, eq=False)
class Report:
    """`files` and `missing` are keyed by file name; `missing` says why each was not made."""

    figures: Mapping[str, Any]
    warnings: tuple[str, ...]
    files: Mapping[str, Section]
    missing: Mapping[str, str]

    def to_json(self) -> str:
        content = {
            "raylith": version("raylith"),
            **self.figures,
            "warnings": self.warnings,
            "files": sorted(self.files),
            "missing": self.missing,
        }
        return json.dumps(_plain(content), indent=1, allow_nan=False) + "\n"


def gather_report(evaluation: Evaluation) -> Report:
    """Run every stage that publishes and that the data support. Bad input raises `InputError`."""
    figures: dict[str, Any] = {}
    warnings: list[str] = []
    files: dict[str, Section] = {}
    missing: dict[str, str] = {}
    for stage in all_stages():
        if stage.publish is None:
            continue
        try:
            publication = stage.publish(evaluation.get(stage))
        except Unavailable as reason:
            missing.update({f"{name}.sgy": str(reason) for name in stage.outputs})
            continue
        _merge(figures, publication.figures)
        warnings += publication.warnings
        files.update({f"{name}.sgy": section for name, section in publication.files.items()})
        missing.update({f"{name}.sgy": reason for name, reason in publication.missing.items()})
    return Report(figures, tuple(dict.fromkeys(warnings)), files, missing)


def _merge(target: dict[str, Any], addition: Mapping[str, Any]) -> None:
    for key, value in addition.items():
        if isinstance(value, Mapping):
            _merge(target.setdefault(key, {}), value)
        else:
            target[key] = value


def _plain(value: Any) -> Any:
    """JSON has no NaN, and no one needs the last digits that unit conversion leaves."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)
