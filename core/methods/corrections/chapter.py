"""A line for each correction, and a picture of each that found something."""

from collections.abc import Iterator

import numpy as np

from ...data.display import BLUE, ORANGE
from ...data.units import DECIBEL, MILLISECOND
from ...reporting.charts import Series, chart
from ...reporting.markup import Html, figure, table
from ...wavelets.balancing import SCALE
from ..chapter import Chapter, Material
from .findings import Findings
from .stages import PP_FINDINGS, PS_FINDINGS


def _row(name: str, is_on: bool, size: float | None, text: str) -> tuple[str, str, str]:
    if size is None:
        return name, "cannot be measured on these data", "left as it is"
    if not size:
        return name, "none beyond what rock explains", "left as it is"
    return name, text, "removed" if is_on else "switched off"


def _rows(found: Findings) -> Iterator[tuple[str, str, str]]:
    settings, size, tied = found.settings, found.moveout_size, found.ties.absolute
    name = "Alignment of the stacks" if found.are_stacks else "Residual moveout"
    yield _row(name, settings.moveout, size, f"{(size or 0) / MILLISECOND:.1f} ms RMS on the far traces")
    if found.statics is not None:
        size = float(found.statics.std())
        yield _row("Statics", settings.statics, size, f"{size / MILLISECOND:.1f} ms RMS")
    quality = f"Q = {found.quality or 0:.0f}, " + ("as typed" if found.quality_is_typed else "from the wells")
    span = float(np.ptp(found.in_time(SCALE), axis=1).max())
    for name, is_on, size, text in (
        ("Attenuation", settings.attenuation, found.quality or 0, quality),
        ("Gain against time", settings.time_gain, span, f"{span / DECIBEL:.1f} dB"),
    ):
        yield _row(name, True, size if size or tied else None, text) if is_on else (name, "", "switched off")
    size = found.lateral and float(np.ptp(found.lateral.gain))
    yield _row("Gain along the line", settings.lateral_gain, size, f"{(size or 0) / DECIBEL:.1f} dB")


def _plots(material: Material, findings: list[Findings]) -> Iterator[Html]:
    along, down, geometry = [], [], findings[0].profiles.geometry
    numbers = geometry.numbers.astype(float)
    for found, colour in zip(findings, (BLUE, ORANGE), strict=False):
        mode, profiles = found.mode.value, found.profiles
        if found.moveout is not None and found.moveout.found:
            section = found.moveout.delays[-1].crop(*profiles.window)
            yield material.section(section, f"{mode} residual moveout. {section.name}", 2)
        if found.lateral is not None and found.lateral.found:
            along.append(Series(mode, numbers, found.lateral.gain / DECIBEL, colour))
        if (gain := found.in_time(SCALE).mean(axis=0)).any():
            down.append(Series(mode, profiles.axis.values / MILLISECOND, gain / DECIBEL, colour))
        if found.statics is not None and found.statics.any():
            series = [Series("", numbers, found.statics / MILLISECOND, colour)]
            yield chart("PS statics", geometry.label, "Delay (ms)", series)
    if along:
        yield chart("Gain along the line", geometry.label, "Gain (dB)", along)
    if down:
        yield chart("Gain against time", "The mode's own time (ms)", "Gain (dB)", down)


def _corrections(material: Material) -> Iterator[Html]:
    findings = [material.evaluation.get(PP_FINDINGS), *filter(None, [material.evaluation.maybe(PS_FINDINGS)])]
    rows = ((found.mode.value, *row) for found in findings for row in _rows(found))
    yield table(("Mode", "Flaw", "Found", "Action"), rows)
    if plots := list(_plots(material, findings)):
        yield figure(
            plots, "What was found in the seismic. A positive delay is late, and a negative gain is dim."
        )


CHAPTERS = (Chapter("Corrections", 38, _corrections, ("corrections",)),)
