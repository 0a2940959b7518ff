"""The parameters of the chosen well's tie and logs."""

from ...controllers.tying import Tying
from ...core.data.units import MILLISECOND
from ...core.methods.ties.settings import TieSettings
from ...core.methods.wells.settings import LogSettings
from ...core.methods.wells.stages import Averaging, Estimator, LogEdits
from ...core.project.project import Project
from ..parameters.specs import Choice, Number, NumberList, Parameter, Part, Switch


def tie_parameters(tying: Tying) -> tuple[Parameter, ...]:
    well = Part(lambda project: project.get(tying.kind).of(tying.well), tying.with_edit)
    mode = Part(lambda project: project.get(tying.kind), Project.with_settings)
    kind = TieSettings
    return (
        NumberList(
            kind,
            "window",
            "Tie window (ms)",
            "Where this well is compared with the seismic. Left empty, wherever it has logs.",
            MILLISECOND,
            count=2,
            part=well,
        ),
        Switch(
            kind, "keep_stretch", "Keep the automatic stretch", "Off, this well is only shifted.", part=well
        ),
        Switch(
            kind,
            "use_for_wavelets",
            "Use this well for wavelets",
            "Switch off for a well that ties badly, so that it does not shape the wavelets.",
            part=well,
        ),
        Switch(
            kind,
            "allow_stretch",
            "Search for a stretch",
            "For all wells. A stretch is kept only where it predicts left-out data better.",
            part=mode,
        ),
        Number(
            kind,
            "largest_shift",
            "Largest shift (ms)",
            "For all wells. A wider search finds a wrong datum, and sooner takes the wrong cycle.",
            0,
            300,
            unit=MILLISECOND,
            part=mode,
        ),
    )


def log_parameters(tying: Tying) -> tuple[Parameter, ...]:
    def write(project: Project, edits: LogEdits) -> Project:
        fields = {name: value for name, value in vars(edits).items() if name != "well"}
        return project.with_settings(project.get(LogSettings).edited(edits.well, **fields))

    part, kind = Part(lambda project: project.get(LogSettings).of(tying.well), write), LogSettings

    def length(field: str, label: str, tooltip: str, low: float, high: float) -> Number:
        return Number(kind, field, f"{label} (m)", tooltip, low, high, logarithmic=True, part=part)

    def estimator(field: str, label: str, relation: str) -> Choice:
        tooltip = "How long gaps are made from Vp. Regression fits this well, or else the others."
        options = {"Regression": Estimator.REGRESSION, relation: Estimator.EMPIRICAL}
        return Choice(kind, field, label, tooltip, options, part=part)

    return (
        Switch(kind, "despike", "Despike", "Replace samples far from the running median by it.", part=part),
        length("spike_length", "Spike filter", "Beds thinner than half of this can be lost.", 0.5, 20),
        Number(
            kind,
            "spike_threshold",
            "Spike threshold",
            "In robust deviations. A lower threshold removes more spikes, and more real beds.",
            1,
            10,
            part=part,
        ),
        length("longest_gap", "Bridge gaps up to", "Longer gaps in Vs and density are estimated.", 0.1, 100),
        estimator("s_velocity_estimator", "Missing Vs", "Mudrock line"),
        estimator("density_estimator", "Missing ρ", "Gardner"),
        Choice(
            kind,
            "averaging",
            "Averaging",
            "The rock that a long wave sees, as a running Backus average or in blocks.",
            {"None": Averaging.NONE, "Backus": Averaging.BACKUS, "Blocks": Averaging.BLOCK},
            part=part,
        ),
        length("averaging_length", "Average over", "Keep it well below a quarter of a wavelength.", 1, 50),
        length(
            "drift_length",
            "Smooth drift over",
            "A short length follows the checkshots, and their errors. Estimated from their scatter.",
            30,
            3000,
        ),
    )
