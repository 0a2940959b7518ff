"""Which corrections are made."""

from dataclasses import dataclass

from ...parameters import DockGroup, Range, parameter
from ...project.project import Settings

CORRECTIONS_GROUP = DockGroup("Corrections", ("Invert", "Tie", "QC"), 55, folded=True)
_QUALITY = Range(10, 1000)


@dataclass(frozen=True)
class CorrectionSettings(Settings, key="corrections", group=CORRECTIONS_GROUP):
    """A correction that is on changes the seismic only where the data show the need."""

    moveout: bool = parameter(
        True,
        "Residual moveout",
        "Flatten the gathers, or align the angle stacks, by a delay that is smooth in time and position. "
        "Moveout that is left becomes false shear impedance.",
    )
    statics: bool = parameter(
        True,
        "PS statics",
        "Let the warp follow shifts of whole PS traces that change within a few positions.",
        needs_ps=True,
    )
    attenuation: bool = parameter(
        True,
        "Attenuation and stretch",
        "Filter out the wavelet's change of band and phase with time and ray parameter. That restores deep "
        "and far reflections, and raises their noise.",
    )
    pp_quality: float | None = parameter(
        None,
        "Q of PP",
        "Estimated at the wells. A lower Q raises the high frequencies at depth more.",
        valid=_QUALITY,
        logarithmic=True,
        shown_if=("attenuation", True),
        name="Q of PP",
        key="pp_q",
    )
    ps_quality: float | None = parameter(
        None,
        "Q of PS",
        "The same along the whole converted path, in PS time. It lies between Qs and Qp.",
        valid=_QUALITY,
        logarithmic=True,
        shown_if=("attenuation", True),
        needs_ps=True,
        name="Q of PS",
        key="ps_q",
    )
    time_gain: bool = parameter(
        True,
        "Gain against time",
        "Match each profile's amplitude to the wells' synthetics, smoothly down the window. Switch off where "
        "the amplitudes are known to be true and the logs are poor.",
    )
    lateral_gain: bool = parameter(
        True,
        "Gain along the line",
        "Even out the amplitude and band of whole traces, such as a shadow under shallow gas. Switch off "
        "where all beds of the window change together along the line.",
    )
