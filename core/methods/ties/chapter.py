"""The wells, their ties to the seismic, and the wavelets."""

from collections.abc import Iterator

import numpy as np

from ...data import ProfileSet, Role, TimedWell, Well
from ...data.display import BLUE, GREEN, RED, SERIES
from ...data.units import AMPLITUDE, DENSITY, MILLISECOND, VELOCITY
from ...reporting.charts import Series, Track, chart, tracks
from ...reporting.frame import Span
from ...reporting.markup import Html, figure, note, table
from ...reporting.sections import vertical_span
from ...ties.calibration import Calibration
from ...ties.quality import WellTie
from ...wells.time_depth import times_from
from ..chapter import Chapter, Material
from ..profiles.stages import PP_PROFILES
from ..registration.converted import PS_PROFILES, PS_TIES
from ..wells.tops import TOP_EDITS, TopSettings
from .stages import PP_TIES
from .table import TIE_HEADINGS, TIE_KEY, tie_rows
from .well_traces import PLACED_WELLS

_MOST_LOG_POINTS = 1200
_WEAKEST_SHOWN = 0.02


def _calibrations(material: Material) -> list[tuple[Calibration, ProfileSet]]:
    evaluation, pairs = material.evaluation, ((PP_TIES, PP_PROFILES), (PS_TIES, PS_PROFILES))
    return [
        (found, evaluation.get(profiles)) for ties, profiles in pairs if (found := evaluation.maybe(ties))
    ]


def _tie_figure(name: str, tie: WellTie, profiles: ProfileSet, edits: TopSettings) -> Html:
    inside = tie.axis.between(*tie.span)
    axis = tie.axis.part(inside)
    times = axis.values / MILLISECOND
    traces = [(f"Stack, {tie.correlation:.2f}", tie.seismic, tie.synthetic)]
    if len(profiles.profiles) > 1:
        titles = (
            f"{p.section.name}, {c:.2f}"
            for p, c in zip(profiles.profiles, tie.profile_correlations, strict=True)
        )
        traces += zip(titles, tie.profile_seismic, tie.profile_synthetics, strict=True)
    row = [
        Track(
            title,
            AMPLITUDE.caption,
            [
                Series("Seismic", seismic[inside], times),
                Series("Synthetic", synthetic[inside], times, RED, size=1.1),
            ],
        )
        for title, seismic, synthetic in traces
    ]
    judged = (
        Series("Running correlation", tie.running_correlation[inside], times, BLUE),
        Series("Trust in the logs", tie.well.trust_on(axis), times, GREEN),
    )
    row.append(Track("Quality", "1 is best", judged))
    tops = [(top, time / MILLISECOND) for top, time in edits.applied_to(tie.well).tops_in(axis.domain)]
    first, last = np.array(tie.window) / MILLISECOND
    caption = (
        f"{name}: the {profiles.mode.value} tie, with each trace's correlation in {first:.0f}–{last:.0f} ms."
    )
    return figure(tracks(row, vertical_span(axis), tops, 420), caption)


def _log_figure(well: TimedWell) -> Html:
    some = slice(None, None, -(-len(well.depth) // _MOST_LOG_POINTS))
    depth = well.measured_depth[some]
    logs = (
        ("Vp", Role.VP, well.p_velocity, VELOCITY, BLUE),
        ("Vs", Role.VS, well.s_velocity, VELOCITY, GREEN),
        ("Density", Role.DENSITY, well.density, DENSITY, RED),
    )
    row = [
        Track(
            name + " (estimated)" * (role in well.estimated),
            quantity.display_label,
            [Series("", values[some] / quantity.display_unit, depth, colour, size=0.8)],
        )
        for name, role, values, quantity, colour in logs
    ]
    first, last = well.measured_depth[[0, -1]]
    tops = [(top.name, top.measured_depth) for top in well.source.tops]
    vertical = Span("Measured depth (m)", float(last), float(first))
    return figure(tracks(row, vertical, tops, 420), f"{well.name}, which is not tied to seismic.")


def _level_row(well: Well) -> list[str]:
    velocity = well.replacement_velocity
    heights = (f"{height:.1f}" for height in (well.elevation, well.seismic_datum))
    return [well.name, *heights, f"{velocity:.0f}" if velocity else "–", times_from(well)]


def _ties(material: Material) -> Iterator[Html]:
    if wells := material.evaluation.get(PLACED_WELLS):
        levels = ("Depth zero (m above sea level)", "Seismic datum (m)", "Replacement velocity (m/s)")
        yield table(("Well", *levels, "Times from"), (_level_row(well.source) for well in wells))
    tied = [(name, tie, p) for found, p in _calibrations(material) for name, tie in found.ties.items()]
    if tied:
        yield table(TIE_HEADINGS, tie_rows(found for found, _ in _calibrations(material)))
        yield note(TIE_KEY)
    yield from (_tie_figure(*each, material.evaluation.get(TOP_EDITS)) for each in tied)
    names = {name for name, _, _ in tied}
    yield from (_log_figure(well) for well in wells if well.name not in names)


def _wavelets(material: Material) -> Iterator[Html]:
    for calibration, profiles in _calibrations(material):
        shapes, spectra, highest = [], [], 0.0
        for index, (wavelet, spectrum) in enumerate(
            zip(calibration.drawn_wavelets, calibration.spectra, strict=True)
        ):
            name, colour = profiles.profiles[index].section.name, SERIES[index % len(SERIES)]
            amplitude = spectrum.amplitude / (spectrum.amplitude.max() or 1)
            shapes.append(Series(name, wavelet.times / MILLISECOND, wavelet.values, colour))
            spectra.append(Series("", spectrum.frequencies, amplitude, colour))
            highest = max(highest, spectrum.frequencies[amplitude >= _WEAKEST_SHOWN].max(initial=1.0))
        mode = calibration.mode.value
        plots = (
            chart(f"{mode} wavelets", "Time (ms)", AMPLITUDE.caption, shapes),
            chart("Their spectra", Span("Frequency (Hz)", 0, highest), "Amplitude (peak 1)", spectra),
        )
        methods = "; ".join(dict.fromkeys(wavelet.name for wavelet in calibration.wavelets))
        yield figure(
            plots, f"{methods}." + " No well gives their scale or polarity." * (not calibration.absolute)
        )
        if (variation := calibration.variation) is not None:
            yield note(f"The {mode} wavelet changes with time. That is filtered out of what is inverted.")
            columns = (
                variation.times / MILLISECOND,
                np.exp(variation.gains),
                np.degrees(variation.phases),
                variation.centre_frequencies,
            )
            forms = (".0f", ".2f", "+.0f", ".1f")
            rows = (list(map(format, row, forms)) for row in zip(*columns, strict=True))
            yield table(("Time (ms)", "Gain", "Phase (°)", "Centre frequency (Hz)"), rows)


CHAPTERS = (
    Chapter("Wells and ties", 40, _ties, ("wells",)),
    Chapter("Wavelets", 45, _wavelets, ("wavelets", "wavelet_variation")),
)
