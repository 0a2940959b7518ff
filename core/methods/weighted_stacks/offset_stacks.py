"""Limited-offset stacks of each mode in PP time, with the wavelet of its tie."""

from dataclasses import replace

import numpy as np

from ...data import Mode, ProfileSet, Section, SeismicKind, SeismicLine, VelocityModel
from ...errors import Unavailable
from ...gathers.profiles import line_rays
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...weighted_stacks.alignment import hung_from, shifted
from ...weighted_stacks.inversion import Method
from ...weighted_stacks.matching import TiedStacks
from ...weighted_stacks.offsets import OffsetStacks, in_pp_time, limited_offset_stacks, single_stack
from ..background.stages import BACKGROUND
from ..corrections.lateral import GAINS
from ..horizons.stages import HORIZONS
from ..profiles.stages import PP_FLATTENING, PP_PROFILES, WINDOW
from ..registration.converted import PS_FLATTENING, PS_PROFILES, PS_TIE_STAGES, PS_TIES, PS_VELOCITY
from ..registration.warp import REGISTRATION
from ..ties.stages import PP_TIE_STAGES, PP_TIES
from ..velocities.stages import VELOCITY
from .settings import WeightedStackSettings


def _stacks(inputs: Inputs, line: SeismicLine, profiles: ProfileSet, model: VelocityModel) -> OffsetStacks:
    if line.kind is SeismicKind.STACK:
        stacks = single_stack(profiles)
    else:
        rays, settings = line_rays(line, model, profiles.axis), inputs.fields(WeightedStackSettings)
        stacks = limited_offset_stacks(line, rays, profiles.window, settings.stacks, settings.largest_angle)
    variation = inputs.get((PP_TIE_STAGES if line.mode is Mode.PP else PS_TIE_STAGES).variation)
    for change in filter(None, (variation, inputs.get(GAINS[line.mode].applied))):
        stacks = replace(stacks, values=change.removed(stacks.values, stacks.axis) * (stacks.fold > 0))
    return stacks


def _pp_stacks(inputs: Inputs) -> OffsetStacks:
    return _stacks(inputs, inputs.get(PP_FLATTENING.gathers), inputs.get(PP_PROFILES), inputs.get(VELOCITY))


def _ps_stacks(inputs: Inputs) -> OffsetStacks:
    return _stacks(
        inputs, inputs.get(PS_FLATTENING.gathers), inputs.get(PS_PROFILES), inputs.get(PS_VELOCITY)
    )


def _warp(inputs: Inputs) -> Section:
    settings = inputs.fields(WeightedStackSettings)
    if not settings.hang_ps:
        return inputs.get(REGISTRATION).ps_time
    if (name := settings.horizon) is None:
        raise Unavailable("Choose the horizon to hang PS from, or use the registration.")
    return hung_from(inputs.get(HORIZONS), name, inputs.get(BACKGROUND).model)


def _tied_ps(inputs: Inputs) -> TiedStacks:
    stacks, wavelet, warp = inputs.get(_PS_STACKS), inputs.get(PS_TIES).common, _warp(inputs)
    stretch = float(np.mean(np.diff(warp.crop(*inputs.get(WINDOW)).values))) / warp.axis.step
    warp = shifted(warp, inputs.fields(WeightedStackSettings).ps_shift)
    return TiedStacks(in_pp_time(stacks, warp), wavelet, stretch)


def _tied_pp(inputs: Inputs) -> TiedStacks:
    return TiedStacks(inputs.get(_PP_STACKS), inputs.get(PP_TIES).common)


def chosen_stacks(inputs: Inputs) -> list[TiedStacks]:
    """Those that the chosen method takes. PS that was loaded and cannot be used is reported."""
    default = Method.JOINT if inputs.read(lambda project: project.survey.has_ps) else Method.PP
    method = inputs.fields(WeightedStackSettings).method or default
    return [_tied_pp(inputs) if mode is Mode.PP else inputs.get(_TIED_PS) for mode in method.modes]


def _every_stack(inputs: Inputs) -> list[TiedStacks]:
    pp, ps = _tied_pp(inputs), inputs.maybe(_TIED_PS)
    return [pp] if ps is None else [pp, ps]


_PP_STACKS = Stage("stacks_pp", "Stacking PP by offset", _pp_stacks)
_PS_STACKS = Stage("stacks_ps", "Stacking PS by offset", _ps_stacks)
_TIED_PS = Stage("stacks_tied_ps", "Laying PS on PP", _tied_ps)
EVERY_STACK = Stage("stacks_of_all_modes", "Gathering the stacks", _every_stack)
