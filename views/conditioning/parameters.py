"""The parameters of the Condition workspace. All but the thin layers' change the draft."""

from dataclasses import replace
from functools import partial

from ...core.data import Mode
from ...core.data.units import MILLISECOND
from ...core.methods.conditioning.draft import DRAFTS
from ...core.methods.conditioning.settings import (
    MOST_NEIGHBOURS,
    ConditioningSettings,
    Curve,
    DraftSettings,
    ModeConditioning,
    Route,
    Solver,
    draft_of,
    with_draft,
)
from ...core.methods.thin_layers.settings import MOST_REPEATS, ThinLayerSettings
from ...core.project.project import Project
from ..parameters.specs import Choice, Count, Estimate, Number, NumberList, Part, Switch


def _with_straight_mutes(project: Project, draft: ConditioningSettings) -> Project:
    return with_draft(project, draft.edited(Mode.PP, radon_mute=()).edited(Mode.PS, radon_mute=()))


def _part_of(mode: Mode) -> Part:
    def write(project: Project, own: ModeConditioning) -> Project:
        return with_draft(project, replace(draft_of(project), **{mode.value.lower(): own}))

    return Part(lambda project: draft_of(project).of(mode), write)


_DRAFT = Part(draft_of, with_draft)
_switch, _number, _choice, _count = (
    partial(kind, DraftSettings, part=_DRAFT) for kind in (Switch, Number, Choice, Count)
)

MULTIPLES = (
    _switch(
        "demultiple",
        "Remove multiples",
        "Subtract the curves that lie beyond the mute in the Radon transform.",
    ),
    Number(
        DraftSettings,
        "cut",
        "Cut (ms)",
        "The most moveout, at the far trace, that a primary may have. A smaller cut removes multiples with "
        "less moveout, and primaries that are not quite flat. Moving it straightens a mute that was drawn.",
        4,
        400,
        logarithmic=True,
        unit=MILLISECOND,
        part=Part(draft_of, _with_straight_mutes),
    ),
)
TRANSFORM = (
    _choice(
        "solver",
        "Solver",
        "Sparse keeps amplitude against offset and leaves noise alone. Weighted is several times faster and "
        "takes some noise with the multiples. Damped least squares also weakens near and far amplitudes.",
        {"Sparse": Solver.SPARSE, "Weighted": Solver.WEIGHTED, "Damped": Solver.DAMPED},
    ),
    _choice(
        "curve",
        "Curve",
        "Parabolas suit multiples after moveout correction, hyperbolas long offsets, and lines linear noise.",
        {curve.value.capitalize(): curve for curve in Curve},
    ),
    _number(
        "greatest_moveout",
        "Greatest moveout (ms)",
        "Where the transform ends. It must hold all multiples; more than that costs time and resolution. "
        "Estimated for each gather from its coherent events.",
        100,
        2000,
        logarithmic=True,
        unit=MILLISECOND,
        estimate=Estimate(
            DRAFTS[Mode.PP].flat, lambda preview: preview.picture and float(preview.picture.moveouts[-1])
        ),
    ),
    _number(
        "prewhitening",
        "α  Radon pre-whitening",
        "The damping of the weighted and damped solvers. More is steadier and fits the gather less closely. "
        "The sparse solver measures the noise instead.",
        1e-4,
        1,
        logarithmic=True,
    ),
    _switch(
        "diffractions",
        "Keep only diffractions",
        "Subtract the reflections, to show what scatters. For looking at: such gathers cannot be inverted.",
    ),
)
TRACES = (
    *(
        NumberList(
            DraftSettings,
            "band",
            f"{mode.value} band-pass (Hz)",
            "Four corners, such as 3, 6, 60, 80. Left empty, all frequencies pass.",
            count=4,
            placeholder="off",
            part=_part_of(mode),
            needs_ps=mode is Mode.PS,
        )
        for mode in Mode
    ),
    _count(
        "neighbours",
        "Super gather: each side",
        "Gathers on each side that are averaged in. More lowers the noise, and smears dips and faults.",
        0,
        MOST_NEIGHBOURS,
    ),
    _number(
        "trim",
        "Largest trim static (ms)",
        "How far a trace may shift to line up with the others; 0 is off. Keep it below a third of a period, "
        "or noise lines up too.",
        0,
        20,
        unit=MILLISECOND,
    ),
)
MOVEOUT = (
    _switch(
        "moveout",
        "Gathers still have moveout",
        "Correct it first, with the picks on the Moveout page; without any, with the imported velocities "
        "or the wells; without those, with a semblance scan.",
    ),
    _number(
        "stretch_limit",
        "Stretch limit",
        "Mute where the correction makes a wavelet this many times longer. A higher limit keeps wider "
        "angles, at a lower frequency.",
        1.05,
        3,
    ),
    _choice(
        "route",
        "Route to p",
        "Ray tracing relies on the velocities. Tau-p and local slopes take p from the moveout of the "
        "gathers: tau-p sums traces and is calibrated at the wells, and slopes map them one by one.",
        {"Ray tracing": Route.RAY_TRACING, "Tau-p": Route.TAU_P, "Local slopes": Route.SLOPES},
    ),
)
_THICKNESS = "The two layers' two-way times add up to the period that is reflected best."
_VELOCITY = "A greater contrast between the two layers reflects more, over a wider band."
THIN_LAYERS = (
    Switch(
        ThinLayerSettings,
        "periodic",
        "Periodic model, not the well",
        "The model is also used where no well has logs in the window.",
    ),
    Number(ThinLayerSettings, "thin_thickness", "Thin layer (m)", _THICKNESS, 0.1, 100, logarithmic=True),
    Number(ThinLayerSettings, "thin_velocity", "Its velocity (m/s)", _VELOCITY, 1400, 6000),
    Number(ThinLayerSettings, "thick_thickness", "Thick layer (m)", _THICKNESS, 0.1, 100, logarithmic=True),
    Number(ThinLayerSettings, "thick_velocity", "Its velocity (m/s)", _VELOCITY, 1400, 6000),
    Count(
        ThinLayerSettings, "repeats", "Repeats", "More repeats give a narrower, higher peak.", 1, MOST_REPEATS
    ),
)
