"""What the stages publish, gathered into the content of report.json."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any

import numpy as np

from ..data import Section
from ..errors import Unavailable
from ..graph.evaluation import Evaluation
from ..graph.long_runs import Table
from ..methods.catalogue import all_stages, long_runs
from ..notices import ranked, serious
from ..project.project import Settings


@dataclass(frozen=True, eq=False)
class Report:
    """`files`, `tables` and `missing` are keyed by file name; `missing` says why each was not made.

    `kept` holds the outcomes of long runs, for the project. `streamed` names the files that were written a
    block at a time, and so are not in `files`.
    """

    figures: Mapping[str, Any]
    warnings: tuple[str, ...]
    files: Mapping[str, Section]
    missing: Mapping[str, str]
    tables: Mapping[str, Table] = field(default_factory=dict)
    kept: tuple[Settings, ...] = ()
    streamed: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        """Of all result files."""
        return sorted([*self.files, *self.tables, *self.streamed])

    def to_json(self) -> str:
        content = {
            "raylith": version("raylith"),
            **self.figures,
            "warnings": self.warnings,
            "warnings_by_severity": [
                {"severity": each.severity.value, "kind": each.topic.name.lower(), "text": each}
                for each in ranked(self.warnings)
            ],
            "files": self.names,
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
        warnings += publication.notices
        files.update({f"{name}.sgy": section for name, section in publication.files.items()})
        missing.update({f"{name}.sgy": reason for name, reason in publication.missing.items()})
    tables, kept, refusals = _of_long_runs(evaluation)
    return Report(figures, tuple(dict.fromkeys(warnings + refusals)), files, missing, tables, kept)


def describe_parameters(report: Report) -> list[str]:
    """Lines for a SEG-Y text header."""
    parameters = _plain(report.figures.get("parameters", {}))
    lines = [f"{name} = {value}" for name, value in parameters.items()]
    return (["FROM SYNTHETIC DATA"] if report.figures.get("synthetic") else []) + lines


def _of_long_runs(evaluation: Evaluation) -> tuple[dict[str, Table], tuple[Settings, ...], list[str]]:
    """Their tables, what they keep, and why any that was asked for gave nothing."""
    tables, kept, refusals = {}, [], []
    for each in long_runs().values():
        outcome = evaluation.outcome(each.stage)
        if outcome.error is None:
            tables |= {f"{name}.csv": table for name, table in each.tables(outcome.value).items()}
            kept.append(each.kept(outcome.value))
        elif each.asked(evaluation.request.project):
            refusals.append(serious(f"{each.title} did not run. {outcome.error}"))
    return tables, tuple(kept), refusals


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
