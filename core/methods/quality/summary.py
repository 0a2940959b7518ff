"""The report's first page, with the warnings and the main checks, and its last, with what went in and out."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...quality.well_checks import BAND_NAME, Comparison
from ...reporting.markup import Html, folded, heading, join, note, paragraph, table, warning_list
from ...reporting.tables import plain_tables
from ..chapter import Chapter, Material
from .blind_wells import BLIND_WELLS
from .well_checks import WELL_CHECKS

_MAIN_FACTS = ("mode", "seismic_kind", "well", "horizon")


def _pair(comparison: Comparison | None) -> list[str]:
    if comparison is None:
        return ["–", "–"]
    inverted, background = comparison.inverted, comparison.background
    return [
        f"{inverted.band_correlation:.2f} ({background.band_correlation:.2f})",
        f"{inverted.error:.1%} ({background.error:.1%})",
    ]


def _main_checks(material: Material) -> Iterator[Html]:
    checks, blind = material.evaluation.maybe(WELL_CHECKS), material.evaluation.maybe(BLIND_WELLS)
    if not checks or blind is None:
        yield paragraph("No result could be checked against a log.")
        return
    rows = [
        [check.name, each.title, *_pair(each), *_pair(blind.of(check.name, each.key))]
        for check in checks
        for each in check.comparisons
        if not each.profile
    ]
    yield table(("Well", "Log", "Correlation", "Error", "Blind correlation", "Blind error"), rows)
    yield note(
        f"Correlation at {BAND_NAME}, and RMS error against the band-matched log; "
        "in brackets, the same for the background model alone. Blind figures, with the well left out of the "
        "inversion, are the better guide to a new location."
    )
    yield from (paragraph(f"{name} has no blind test. {reason}") for name, reason in blind.reasons.items())


def _summary(material: Material) -> Iterator[Html]:
    warnings = material.warnings
    yield heading("Warnings")
    yield warning_list(warnings) if warnings else paragraph("None of the checks gave a warning.")
    yield heading("Against the wells")
    yield from _main_checks(material)


def _parameters(material: Material) -> Iterator[Html]:
    if material.figures.get("parameters"):
        yield note("As used, whether set by hand or estimated from the data.")
        yield plain_tables(material.figures["parameters"])
    if "nu" in material.figures:
        yield heading("ν in the wells")
        yield plain_tables(material.figures["nu"])


def _described(facts: Mapping[str, Any]) -> str:
    return ", ".join(str(facts[key]) for key in _MAIN_FACTS if facts.get(key))


def _files(material: Material) -> Iterator[Html]:
    figures = material.figures
    inputs = figures.get("inputs", [])
    yield heading("Inputs")
    rows = ((each.get("kind"), _described(each), each.get("path")) for each in inputs)
    yield table(("Kind", "Of", "File"), rows) if inputs else paragraph("None.")
    details = (heading(Path(each.get("path", "")).name) + plain_tables(each) for each in inputs)
    yield folded("How each file was read", join(details))
    yield heading("Result files of a run")
    yield paragraph(", ".join(figures["files"]) or "None.")
    if figures["missing"]:
        yield table(("Not made", "Why"), figures["missing"].items())


CHAPTERS = (
    Chapter("How far to trust it", 0, _summary, ("warnings", "warnings_by_severity"), complete=True),
    Chapter("Parameters", 70, _parameters, ("parameters", "nu"), complete=True),
    Chapter("Files", 90, _files, ("inputs", "files", "missing"), complete=True),
)
