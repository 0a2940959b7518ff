"""The settings of the weighted-stack inversion, and how its stages read them."""

import math
from dataclasses import dataclass

from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings
from ...weighted_stacks.inversion import Method, Options

_STACKS = DockGroup("Weighted stacks", ("Stacks",), 10)
_ALIGNMENT = DockGroup("Horizon and PS shift", ("Stacks",), 20)
_WEIGHTS = DockGroup("Band and weights", ("Stacks",), 30)
_OUTPUT = DockGroup("Output", ("Stacks",), 40, folded=True)
_ROUNDING = 5e-7
"""Degrees by which an angle in rounded radians may miss a limit."""


@dataclass(frozen=True)
class WeightedStackSettings(Settings, key="weighted_stack", group=_STACKS):
    """With no `method`, PS data is used if there is any. `largest_angle` is in radians.

    `ps_shift` moves PS down, in seconds of PP time. The results are flattened on `horizon`; `hang_ps` lays PS
    on PP by that horizon in place of the registration. `write` makes the method part of a run, and
    `write_depth` has the run write in depth. The rest are those of `Options`.
    """

    method: Method | None = parameter(
        None,
        "Method",
        "PP alone measures ΔI/I well and ΔJ/J poorly, and PS alone the reverse. Joint needs PS seismic.",
        options={"All the data": None, **{method.title: method for method in Method}},
    )
    stacks: int = parameter(
        5,
        "Limited-offset stacks",
        "Each overlaps half of the next. More stacks follow the change with offset more closely.",
        valid=Range(2, 15),
    )
    largest_angle: float = parameter(
        math.radians(40),
        "Maximum angle",
        "Samples whose P wave arrives more steeply are left out. Wide angles measure shear contrasts, but "
        "the linear equations fail towards the critical angle.",
        unit=Unit.DEGREE,
        valid=Range(5 - _ROUNDING, 60 + _ROUNDING),
        slider=(15, 60),
        key="maximum_angle_deg",
    )
    ps_shift: float = parameter(
        0.0,
        "PS shift",
        "Moves the PS data down, in PP time. The right shift gives the best match of ΔJ/J at the wells.",
        unit=Unit.MILLISECOND,
        valid=Range(-200, 200),
        slider=(-30, 30),
        group=_ALIGNMENT,
        needs_ps=True,
    )
    horizon: str | None = parameter(
        None,
        "Flatten on",
        "Show, and write, the results flattened on this horizon.",
        unset="No horizon",
        group=_ALIGNMENT,
        row=1,
        key="flatten_on",
    )
    hang_ps: bool = parameter(
        False,
        "Hang PS from that horizon",
        "Make the horizon's PP and PS picks meet, and go on from them with the background's Vp/Vs, in place "
        "of the registration. It is best near the horizon.",
        group=_ALIGNMENT,
        row=2,
        needs_ps=True,
    )
    prewhitening: float = parameter(
        Options.prewhitening,
        "Noise floor of the band",
        "The pre-whitening of the stacks: the share of the wavelet's peak power at which the common band is "
        "halved. A lower floor widens the band and lets noise in.",
        valid=Range(1e-4, 1),
        slider=(0.0003, 0.3),
        logarithmic=True,
        group=_WEIGHTS,
        row=1,
    )
    restore_amplitudes: bool = parameter(
        Options.restore_amplitudes,
        "Restore amplitude with offset",
        "Scale each stack to the wells' synthetics, which undoes trace equalisation. Switch off if the "
        "gathers are true in amplitude and the S logs are doubtful.",
    )
    density_share: float = parameter(
        Options.density_share,
        "Density share of ΔI/I",
        "The part of the P impedance contrast that is density. Gardner's relation gives 0.2.",
        valid=Range(0, 1),
        slider=(0, 0.6),
        group=_WEIGHTS,
    )
    ps_weight: float = parameter(
        Options.ps_weight,
        "PS weight",
        "At 1 each mode counts as its misfit at the wells deserves. Lower it where PS is badly registered.",
        valid=Range(1e-3, 1e3),
        slider=(0.03, 30),
        logarithmic=True,
        group=_WEIGHTS,
        row=2,
        needs_ps=True,
    )
    damping: float = parameter(
        Options.damping,
        "Damping",
        "0 is plain least squares. At 1 the contrasts are held to their size in the wells: quieter, but "
        "biased towards zero.",
        valid=Range(0, 100),
        slider=(0, 2),
        group=_WEIGHTS,
        row=3,
    )
    write: bool = parameter(
        False,
        "Write in a run",
        "A run also writes these sections as SEG-Y.",
        group=_OUTPUT,
        key="run",
        implied=True,
    )
    write_depth: bool = parameter(
        False, "Write in depth", "A run writes them in depth, not in time.", group=_OUTPUT, key="depth"
    )
