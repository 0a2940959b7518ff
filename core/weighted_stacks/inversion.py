"""From tied limited-offset stacks of one or both modes to contrasts and impedances."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..data import Background, Flags, Floats, Mode, Quantity, Scale, Section, TimedWell, UpscaledLogs
from ..data.units import IMPEDANCE, PERCENT
from ..errors import Unavailable
from ..physics.upscaling import upscale
from ..progress import map_blocks
from ..signals.filters import low_pass
from .attributes import NAMES, contrast_attributes
from .blimp import contrast_of, matching_scalar, relative_impedance
from .matching import CommonBand, MatchedStacks, TiedStacks, common_band, match, match_like
from .weights import GARDNER_SHARE, coefficients, stacking_weights

_VELOCITY_RATIO = Quantity("Vp/Vs")
_LARGEST_LOG_CHANGE = 2.0


class Method(Enum):
    JOINT = "joint"
    PP = "pp"
    PS = "ps"

    @property
    def title(self) -> str:
        return "Joint" if self is Method.JOINT else f"{self.name} only"

    @property
    def modes(self) -> tuple[Mode, ...]:
        return (Mode.PP, Mode.PS) if self is Method.JOINT else (Mode[self.name],)


@dataclass(frozen=True)
class Options:
    """`ps_weight` multiplies the weight that the PS misfit at the wells earns.

    At a `damping` of 1 the contrasts are held to their variance in the wells; 0 is plain least squares.
    """

    prewhitening: float = 0.01
    restore_amplitudes: bool = True
    density_share: float = GARDNER_SHARE
    ps_weight: float = 1.0
    damping: float = 0.1


@dataclass(frozen=True, eq=False)
class Stacker:
    """The matched stacks, and all that their weights depend on."""

    matched: tuple[MatchedStacks, ...]
    background: Background
    options: Options
    damping: tuple[float, float]

    def weights(self, positions: slice) -> tuple[Floats, Flags]:
        """(contrast, stack, position, sample), the modes' stacks in turn; and where they resolve both."""
        model, terms, precision = self.background.model.take(positions), [], []
        for each in self.matched:
            stacks = each.stacks.take(positions)
            rock = (model.p_velocity, model.s_velocity)
            terms.append(coefficients(*rock, stacks.ray_parameters, stacks.mode, self.options.density_share))
            trust = self.options.ps_weight if stacks.mode is Mode.PS else 1.0
            precision.append(stacks.fold.astype(float) * trust / each.noise)
        return stacking_weights(np.concatenate(terms, axis=1), np.concatenate(precision), self.damping)

    def contrasts(self) -> tuple[Floats, Flags]:
        """ΔI/I and ΔJ/J as (contrast, position, sample), and where they are resolved."""

        def stack(positions: slice) -> tuple[Floats, Flags]:
            weights, resolved = self.weights(positions)
            values = np.concatenate([each.stacks.values[:, positions] for each in self.matched])
            return np.sum(weights * values, axis=1).astype(np.float32), resolved

        found, resolved = zip(*map_blocks(stack, len(self.background.model.geometry)), strict=True)
        return np.concatenate(found, axis=1), np.concatenate(resolved)


@dataclass(frozen=True, eq=False)
class WeightedStacks:
    """The sections cover the window, in PP time; a contrast is that over one sample.

    `contrasts` are ΔI/I, ΔJ/J, Δ(λρ)/λρ, Δ(λ/μ)/(λ/μ) and the fluid factor; `impedances` are Ip, Is, Vp/Vs.
    `scalars` are BLIMP's for Ip and Is: well below 1 where noise fills the contrast.
    """

    method: Method
    contrasts: tuple[Section, ...]
    impedances: tuple[Section, ...]
    scalars: tuple[float, ...]
    band: CommonBand
    stacker: Stacker

    @property
    def sections(self) -> tuple[Section, ...]:
        return (*self.contrasts, *self.impedances)

    def logged_contrasts(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        """As `contrasts`, from a well's logs in the same band (Zhang 4.2, 4.3)."""
        ratio = low_pass(
            np.log(logs.s_velocity / logs.p_velocity), logs.axis.step, self.stacker.background.cutoff
        )
        p_contrast, s_contrast = _logged_contrasts(logs, self.band)
        return contrast_attributes(p_contrast, s_contrast, np.exp(ratio))

    def logged_impedances(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        return (*_impedances_of(logs), logs.p_velocity / logs.s_velocity)


def _impedances_of(logs: UpscaledLogs) -> Floats:
    return np.stack([logs.p_velocity, logs.s_velocity]) * logs.density


def _logged_contrasts(logs: UpscaledLogs, band: CommonBand) -> Floats:
    return band.passed(contrast_of(_impedances_of(logs)))


@dataclass(frozen=True, eq=False)
class WellFit:
    """What the wells decide of weighted stacks, for any line."""

    matched: tuple[MatchedStacks, ...]
    damping: tuple[float, float]
    scalars: tuple[float, ...]

    @classmethod
    def of(cls, result: WeightedStacks) -> "WellFit":
        matched = (replace(each, stacks=each.stacks.take(slice(1))) for each in result.stacker.matched)
        return cls(tuple(matched), result.stacker.damping, result.scalars)


def _blimp_scalars(
    at_wells: Floats, logged: Floats, seen: Flags, background: Background
) -> tuple[float, ...]:
    """For Ip and Is. The stacked and the logged contrasts are (contrast, well, sample)."""
    relative, wanted = (
        relative_impedance(each, background.model.axis.step, background.cutoff) for each in (at_wells, logged)
    )
    return tuple(matching_scalar(log[seen], found[seen]) for log, found in zip(wanted, relative, strict=True))


def _blimp(contrasts: Floats, scalars: tuple[float, ...], background: Background) -> Floats:
    model = background.model
    relative = relative_impedance(contrasts, model.axis.step, background.cutoff)
    change = np.clip(np.array(scalars)[:, None, None] * relative, -_LARGEST_LOG_CHANGE, _LARGEST_LOG_CHANGE)
    return np.stack([model.p_impedance, model.s_impedance]) * np.exp(change)


def invert_stacks(
    modes: Sequence[TiedStacks],
    background: Background,
    wells: Sequence[TimedWell],
    window: tuple[float, float],
    options: Options,
) -> WeightedStacks:
    """`modes` holds PP, PS, or both in that order, on the background's axis and positions."""
    model, band = background.model, common_band(modes, options.prewhitening)
    axis, inside = model.axis, np.zeros(model.axis.count, bool)
    inside[axis.between(*window)] = True
    matched = tuple(match(mode, band, wells, window, options.restore_amplitudes) for mode in modes)
    logs = [upscale(well, axis) for well in wells if well.position is not None]
    logged = np.stack([_logged_contrasts(each, band) for each in logs], axis=1)
    seen = np.stack([each.logged & inside for each in logs])
    p_damping, s_damping = options.damping / np.maximum(np.mean(logged[:, seen] ** 2, axis=1), 1e-12)
    stacker = Stacker(matched, background, options, (p_damping, s_damping))
    contrasts, resolved = stacker.contrasts()
    if not resolved[:, inside].any():
        raise Unavailable(
            "Weighted stacks need two or more stacks at different angles: load gathers, angle stacks or PS "
            "seismic, or raise the maximum angle."
        )
    placed = [well for well in wells if well.position is not None]
    at_wells, known = (
        np.stack([well.read(each, axis) for well in placed], axis=-2) for each in (contrasts, resolved)
    )
    scalars = _blimp_scalars(at_wells, logged, seen & known, background)
    return _result(stacker, band, contrasts, resolved, scalars, window)


def invert_stacks_like(
    fit: WellFit,
    modes: Sequence[TiedStacks],
    background: Background,
    window: tuple[float, float],
    options: Options,
) -> WeightedStacks:
    """`invert_stacks` with what the wells have decided already."""
    band = common_band(modes, options.prewhitening)
    matched = tuple(match_like(mode, band, known) for mode, known in zip(modes, fit.matched, strict=True))
    stacker = Stacker(matched, background, options, fit.damping)
    return _result(stacker, band, *stacker.contrasts(), fit.scalars, window)


def _result(
    stacker: Stacker,
    band: CommonBand,
    contrasts: Floats,
    resolved: Flags,
    scalars: tuple[float, ...],
    window: tuple[float, float],
) -> WeightedStacks:
    model, modes = stacker.background.model, list(stacker.matched)
    p_impedance, s_impedance = _blimp(contrasts, scalars, stacker.background)
    weight = resolved.astype(np.float32)

    def section(values: Floats, name: str, quantity: Quantity) -> Section:
        return replace(model.section(values.astype(np.float32), name, quantity), weight=weight).crop(*window)

    attributes = contrast_attributes(contrasts[0], contrasts[1], model.s_velocity / model.p_velocity)
    return WeightedStacks(
        Method.JOINT if len(modes) > 1 else Method[modes[0].stacks.mode.name],
        tuple(
            section(values, name, Quantity(name, "%", PERCENT, Scale.DIVERGING))
            for name, values in zip(NAMES, attributes, strict=True)
        ),
        (
            section(p_impedance, "Ip", IMPEDANCE),
            section(s_impedance, "Is", IMPEDANCE),
            section(p_impedance / s_impedance, "Vp/Vs", _VELOCITY_RATIO),
        ),
        scalars,
        band,
        stacker,
    )
