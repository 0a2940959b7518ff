"""The stages that gather each mode's corrections, with their figures and layers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...corrections.moveout import ResidualMoveout
from ...data import Mode, Quantity, Scale, Section, SeismicKind
from ...data.units import DECIBEL, DELAY, MILLISECOND
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...notices import Topic
from ...wavelets.balancing import SCALE, TILT
from ..conditioning.gathers import GATHERS
from ..profiles.stages import PP_FLATTENING, profile_sections
from ..registration.converted import PS_FLATTENING, PS_TIE_STAGES
from ..ties.stages import PP_TIE_STAGES
from .findings import Findings, suspicions
from .lateral import GAINS
from .settings import CorrectionSettings
from .statics import MEASURED_STATICS

_GAIN = Quantity("Gain", "dB", DECIBEL, Scale.DIVERGING)
_LOSS_TIME = Quantity("t*", "ms", MILLISECOND, Scale.DIVERGING)


def _find(mode: Mode, inputs: Inputs) -> Findings:
    flattening, ties = (PP_FLATTENING, PP_TIE_STAGES) if mode is Mode.PP else (PS_FLATTENING, PS_TIE_STAGES)
    profiles, settings = inputs.get(GAINS[mode].balanced), inputs.settings(CorrectionSettings)
    return Findings(
        profiles,
        settings,
        inputs.get(ties.ties),
        inputs.get(GATHERS[mode]).kind is SeismicKind.ANGLE_STACK,
        inputs.maybe(flattening.measured),
        inputs.maybe(flattening.left) or 0.0,
        inputs.get(MEASURED_STATICS) if mode is Mode.PS else None,
        inputs.maybe(GAINS[mode].measured),
    )


def _publish(found: Findings) -> Publication:
    settings, inside = found.settings, found.profiles.axis.between(*found.profiles.window)
    figures: dict[str, Any] = {
        "attenuation": {"q": found.quality, "typed": found.quality_is_typed},
        "time_gain": {"range_db": np.ptp(found.in_time(SCALE)[:, inside], axis=1) / DECIBEL},
    }
    if (size := found.moveout_size) is not None:
        figures["residual_moveout"] = {
            "rms_ms": size / MILLISECOND,
            "left_ms": (found.moveout_left if settings.moveout else size) / MILLISECOND,
            "removed": settings.moveout and size > 0,
        }
    if found.statics is not None:
        size = float(found.statics.std())
        figures["statics"] = {"rms_ms": size / MILLISECOND, "removed": settings.statics and size > 0}
    if (lateral := found.lateral) is not None:
        figures["lateral_gain"] = {
            "range_db": [lateral.gain.min() / DECIBEL, lateral.gain.max() / DECIBEL],
            "removed": settings.lateral_gain and lateral.found,
        }
    return Publication(
        {"corrections": {found.mode.value.lower(): figures}},
        tuple(suspicions(found)),
        topic=Topic.CORRECTIONS,
    )


def _gain(found: Findings) -> tuple[Section, ...]:
    along = 0.0 if found.lateral is None else found.lateral.gain[:, None]
    return found.sections(found.in_time(SCALE)[:, None] + along, _GAIN)


def _loss_time(found: Findings) -> tuple[Section, ...]:
    variation, lateral, loss = found.ties.variation, found.lateral, np.zeros(1)
    if variation is not None:
        loss = loss - found.in_time(TILT)[:, None] / (np.pi * variation.band.spread)
    if lateral is not None:
        loss = loss - lateral.tilt[:, None] / (np.pi * lateral.band.spread)
    return found.sections(loss, _LOSS_TIME)


def _statics(found: Findings) -> tuple[Section, ...]:
    assert found.statics is not None
    return (replace(found.sections(found.statics[:, None], DELAY)[0], name="PS statics"),)


def _layers(findings: Stage[Findings], moveout: Stage[ResidualMoveout], mode: Mode) -> Iterator[Layer[Any]]:
    key, label, group = mode.value.lower(), mode.value, "Corrections"
    yield Layer(
        f"{key}_moveout",
        f"{label} residual moveout",
        group,
        moveout,
        lambda found: found.delays,
        first_shown=-1,
    )
    yield Layer(f"{key}_attenuation", f"{label} attenuation", group, findings, _loss_time)
    yield Layer(f"{key}_gain", f"{label} gain", group, findings, _gain)
    yield Layer(
        f"{key}_corrected",
        f"{label} corrected profile",
        group,
        findings,
        lambda found: profile_sections(found.profiles),
    )


PP_FINDINGS = Stage("pp_corrections", "Checking the PP corrections", partial(_find, Mode.PP), _publish)
PS_FINDINGS = Stage("ps_corrections", "Checking the PS corrections", partial(_find, Mode.PS), _publish)
PP_MOVEOUT, PS_MOVEOUT = PP_FLATTENING.measured, PS_FLATTENING.measured

LAYERS = (
    *_layers(PP_FINDINGS, PP_MOVEOUT, Mode.PP),
    *_layers(PS_FINDINGS, PS_MOVEOUT, Mode.PS),
    Layer("ps_statics", "PS statics", "Corrections", PS_FINDINGS, _statics),
)
