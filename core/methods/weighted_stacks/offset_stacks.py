"""Limited-offset stacks of each mode in PP time, with the wavelet of its tie."""

from dataclasses import fields
from typing import Any

import numpy as np

from ...data import Background, Horizon, ProfileSet, Section, SeismicKind, SeismicLine, VelocityModel
from ...errors import Unavailable
from ...gathers.profiles import line_rays
from ...graph.request import Request
from ...graph.stage import Choose, Maybe, Read, Stage, setting
from ...weighted_stacks.alignment import hung_from, shifted
from ...weighted_stacks.inversion import Method, Options
from ...weighted_stacks.matching import TiedStacks
from ...weighted_stacks.offsets import OffsetStacks, in_pp_time, limited_offset_stacks, single_stack
from ..background.stages import BACKGROUND
from ..conditioning.gathers import PP_GATHERS, PS_GATHERS
from ..horizons.stages import HORIZONS
from ..profiles.stages import PP_PROFILES, WINDOW
from ..registration.converted import PS_PROFILES, PS_TIES, PS_VELOCITY
from ..registration.warp import REGISTRATION, Registration
from ..ties.stages import PP_TIES, Calibration
from ..velocities.stages import VELOCITY
from .settings import WeightedStackSettings


def stack_setting(name: str) -> Read:
    return setting(WeightedStackSettings, name)


def either(field: str, on: Stage[Any], off: Stage[Any]) -> Choose:
    """One stage or the other, by a switch among the settings."""
    return Choose(
        lambda request: on if getattr(request.project.get(WeightedStackSettings), field) else off, (on, off)
    )


OPTIONS = Read(
    lambda request: Options(
        *(getattr(request.project.get(WeightedStackSettings), each.name) for each in fields(Options))
    )
)


def _stacks(
    line: SeismicLine, profiles: ProfileSet, model: VelocityModel, count: int, largest_angle: float
) -> OffsetStacks:
    if line.kind is SeismicKind.STACK:
        return single_stack(profiles)
    rays = line_rays(line, model, profiles.axis)
    return limited_offset_stacks(line, rays, profiles.window, count, largest_angle)


def _tied_pp(stacks: OffsetStacks, calibration: Calibration) -> TiedStacks:
    return TiedStacks(stacks, calibration.common)


def _registered(registration: Registration) -> Section:
    return registration.ps_time


def _hung(horizons: tuple[Horizon, ...], name: str | None, background: Background) -> Section:
    if name is None:
        raise Unavailable("Choose the horizon to hang PS from, or use the registration.")
    return hung_from(horizons, name, background.model)


def _tied_ps(
    stacks: OffsetStacks, calibration: Calibration, warp: Section, shift: float, window: tuple[float, float]
) -> TiedStacks:
    stretch = float(np.mean(np.diff(warp.crop(*window).values))) / warp.axis.step
    return TiedStacks(in_pp_time(stacks, shifted(warp, shift)), calibration.common, stretch)


def _present(*modes: TiedStacks | None) -> tuple[TiedStacks, ...]:
    return tuple(mode for mode in modes if mode is not None)


_BINS = (stack_setting("stacks"), stack_setting("largest_angle"))
_PP_STACKS = Stage("stacks_pp", "Stacking PP by offset", _stacks, (PP_GATHERS, PP_PROFILES, VELOCITY, *_BINS))
_PS_STACKS = Stage(
    "stacks_ps", "Stacking PS by offset", _stacks, (PS_GATHERS, PS_PROFILES, PS_VELOCITY, *_BINS)
)
_WARP = either(
    "hang_ps",
    Stage(
        "stacks_hung", "Hanging PS from the horizon", _hung, (HORIZONS, stack_setting("horizon"), BACKGROUND)
    ),
    Stage("stacks_registered", "Registering", _registered, (REGISTRATION,)),
)
_PP = Stage("stacks_tied_pp", "Stacking PP by offset", _tied_pp, (_PP_STACKS, PP_TIES))
_PS = Stage(
    "stacks_tied_ps",
    "Laying PS on PP",
    _tied_ps,
    (_PS_STACKS, PS_TIES, _WARP, stack_setting("ps_shift"), WINDOW),
)
_MODES = {
    method: Stage(
        f"stacks_modes_{method.value if method else 'all'}", "Gathering the stacks", _present, (*modes,)
    )
    for method, modes in {
        None: (_PP, Maybe(_PS)),
        Method.JOINT: (_PP, _PS),
        Method.PP: (_PP,),
        Method.PS: (_PS,),
    }.items()
}


def _modes_of(request: Request) -> Stage[Any]:
    """PS data that was loaded and cannot be used is reported, not passed over."""
    default = Method.JOINT if request.project.survey.has_ps else Method.PP
    return _MODES[request.project.get(WeightedStackSettings).method or default]


CHOSEN_STACKS = Choose(_modes_of, tuple(_MODES.values()))
"""Those that the chosen method takes."""
EVERY_STACK = _MODES[None]
