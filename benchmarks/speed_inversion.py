"""The default inversion beside PyLops: Ip and Is from the PP gathers of a line, and a whole 3D stack.

Times are the processor's, and each side has one thread. PyLops is given Raylith's background and its wavelet,
at a peak of 1, and only its solver is timed. Errors are as in accuracy.py.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import TypeVar

import numpy as np
import segyio
from accuracy import DATA, FIELD_WINDOWS, Truth, generated_truth, match, stored_truth
from comparison import prestack_inputs
from processes import raylith
from pylops.avo.poststack import PoststackInversion
from pylops.avo.prestack import PrestackInversion

from raylith.core.data import Axis, Floats, Geometry, MemoryLine, Mode, SeismicKind
from raylith.core.gathers.profiles import full_stack
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.segy import write_line
from raylith.core.methods.background.stages import BACKGROUND
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.methods.inversion.settings import ElasticSettings, Modes
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.profiles.stages import PP_STACK
from raylith.core.methods.survey.settings import LineSettings
from raylith.core.methods.ties.stages import PP_TIES
from raylith.core.project.project import Project
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.project_file import save_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, generate
from raylith.core.synthetic.gathers import with_noise

INLINES, CROSSLINES, SAMPLES = 76, 181, 228
_SPACING = 25.0
T = TypeVar("T")


@contextmanager
def one_core() -> Iterator[None]:
    """For this process and those that it starts. Needs Linux."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _timed(work: Callable[[], T]) -> tuple[float, T]:
    begin = time.process_time()
    result = work()
    return time.process_time() - begin, result


def modelled_line(folder: Path) -> tuple[Path, Truth]:
    """The stored line's survey file; without the field data, that of a generated line of its size."""
    if (DATA / "modelled_line").is_dir():
        return DATA / "modelled_line" / "survey.toml", stored_truth("modelled_line")
    line = generate(Recipe(positions=161, samples=251, signal_to_noise=2, wells=(0.4,)))
    return write_synthetic(line, folder / "modelled"), generated_truth(line)


def _prestack_pylops(evaluation: Evaluation) -> tuple[float, Floats]:
    """Seconds, and Vp, Vs and density on the background's axis."""
    given = prestack_inputs(evaluation)
    seconds, found = _timed(lambda: PrestackInversion(**given, epsR=0.1, iter_lim=100))
    return seconds, np.exp(found).transpose(1, 2, 0)


def prestack(folder: Path) -> dict[str, float]:
    """Raylith's time is that of all stages after the ties and the background; the best of three."""
    survey, truth = modelled_line(folder)
    project = read_survey(survey)
    pp_only = replace(project.survey, seismic=tuple(s for s in project.survey.seismic if s.mode is Mode.PP))
    prepared = Evaluation(project.with_survey(pp_only).changed(ElasticSettings, modes=Modes.PP))
    whole = prepared.get(BACKGROUND).model.axis
    with one_core():
        runs = [
            _timed(lambda: Evaluation(prepared.request, given=prepared.outcomes).get(ELASTIC))
            for _ in range(3)
        ]
        theirs, rock = min((_prestack_pylops(prepared) for _ in range(2)), key=lambda each: each[0])
    ours, model = min(seconds for seconds, _ in runs), runs[0][1].model
    axis, true = model.axis, truth.on(model.axis)
    rock = rock[..., whole.between(axis.start, axis.end)]
    figures = {"times_faster_than_pylops": theirs / ours, "seconds": ours, "seconds_pylops": theirs}
    for name, found, other, velocity in (
        ("ip", model.p_impedance, rock[0] * rock[2], true.p_velocity),
        ("is", model.s_impedance, rock[1] * rock[2], true.s_velocity),
    ):
        figures[f"{name}_error_pct"] = truth.error(found, velocity * true.density, axis)
        figures[f"{name}_error_pct_pylops"] = truth.error(other, velocity * true.density, axis)
    return figures


def _swept(traces: Floats) -> Floats:
    """(inline, crossline, sample): each inline is the line, one trace further on."""
    return traces[np.arange(INLINES)[:, None] + np.arange(CROSSLINES)]


def _write_stack(cube: Floats, axis: Axis, project: Project, position: int, folder: Path) -> Project:
    """`position` is that of the project's one well on the swept line. The project shows the well's inline."""
    rows, columns = np.divmod(np.arange(INLINES * CROSSLINES), CROSSLINES)
    x, y, row = 4e5 + _SPACING * columns, 6e6 + _SPACING * rows, INLINES // 2
    geometry = Geometry(1 + np.arange(len(rows)), x, y, 1 + rows, 1 + columns, in_volume=True)
    folder.mkdir(exist_ok=True)
    traces, path = cube.reshape(len(rows), 1, -1), folder / "stack.sgy"
    write_line(MemoryLine(traces, np.zeros(1), axis, geometry, SeismicKind.STACK, name="Swept"), path)
    place = row * CROSSLINES + position - row
    well = replace(project.survey.wells[0], trace=None, x=float(x[place]), y=float(y[place]))
    source = type(project.survey.seismic[0])(path)
    project = project.with_survey(replace(project.survey, seismic=(source,), wells=(well,), horizons=()))
    project = project.changed(ProfileSettings, window=(axis.start, axis.end))
    project = project.with_settings(LineSettings(number=1 + row))
    save_project(project, folder / "stack.raylith")
    return project


def _read(path: Path) -> Floats:
    with segyio.open(path, ignore_geometry=True) as file:
        return file.trace.raw[:].reshape(INLINES, CROSSLINES, -1)


def _beside_pylops(project: Project, folder: Path) -> tuple[dict[str, float], Floats, Floats]:
    """The figures, and Ip by Raylith and by PyLops."""
    command = ("run", folder / "stack.raylith", "--out", folder / "results")
    all_cores = raylith(*command)
    first = Evaluation(project)
    wavelet, lines = first.get(PP_TIES).wavelets[0].values, range(1, 1 + INLINES)
    start = np.log(
        [
            Evaluation(project.with_settings(LineSettings(number=number)), first.cache)
            .get(BACKGROUND)
            .model.p_impedance
            for number in lines
        ]
    )
    cube, start = (each.transpose(2, 0, 1).astype(float) for each in (_read(folder / "stack.sgy"), start))
    peak = np.abs(wavelet).max()
    cube, wavelet = cube / peak, wavelet / peak
    ours = theirs = inf
    # The better of two turns each, since a machine's speed drifts.
    for _ in range(2):
        with one_core():
            ours = min(ours, raylith(*command).processor)
            # PyLops takes a contrast of ln Ip for the coefficient, which is half of that.
            seconds, (found, _) = _timed(
                lambda: PoststackInversion(cube, wavelet / 2, start, epsR=0.1, iter_lim=30)
            )
        theirs = min(theirs, seconds)
    figures = {
        "times_faster_than_pylops": theirs / ours,
        "seconds": ours,
        "seconds_pylops": theirs,
        "all_cores_clock_seconds": all_cores.clock,
        "positions_a_second": INLINES * CROSSLINES / all_cores.clock,
        "samples_a_second": cube.size / all_cores.clock,
    }
    return figures, _read(folder / "results" / "ip.sgy"), np.exp(found).transpose(1, 2, 0)


def synthetic_stack(folder: Path) -> dict[str, float]:
    """Raylith's time is that of the whole `raylith run`, from its launch to its reports, facies included."""
    recipe = Recipe(positions=INLINES + CROSSLINES - 1, samples=SAMPLES, offsets=(0.0,), wells=(0.45,))
    line, axis, folder = generate(replace(recipe, signal_to_noise=inf)), recipe.axis, folder / "synthetic"
    clean, random = _swept(full_stack(line.pp).values), np.random.default_rng(0)
    cube = with_noise(clean, recipe.pp_frequency, axis.step, recipe.signal_to_noise, random)
    project = read_survey(write_synthetic(line, folder))
    project = _write_stack(cube, axis, project, line.wells[0].position or 0, folder)
    figures, *results = _beside_pylops(project, folder)
    truth, true = generated_truth(line), _swept(line.truth.model.p_impedance).reshape(-1, SAMPLES)
    errors = (truth.error(each.reshape(true.shape), true, axis) for each in results)
    return figures | dict(zip(("ip_error_pct", "ip_error_pct_pylops"), errors, strict=True))


def field_stack(folder: Path) -> dict[str, float]:
    """The same on real traces, of the Penobscot line. Empty without the field data."""
    if not (DATA / "penobscot").is_dir():
        return {}
    project, window = read_survey(DATA / "penobscot" / "survey.toml"), FIELD_WINDOWS["penobscot"]
    line, folder = Evaluation(project), folder / "field"
    stack, position = line.get(PP_STACK), line.get(PP_TIES).wells[0].position or 0
    first, top = position - (INLINES + CROSSLINES) // 2, stack.axis.nearest(np.mean(window)) - SAMPLES // 2
    samples = slice(top, top + SAMPLES)
    axis = stack.axis.part(samples)
    project = _write_stack(_swept(stack.values[first:, samples]), axis, project, position - first, folder)
    figures, *results = _beside_pylops(project, folder)
    well, row = Evaluation(project).get(PP_TIES).wells[0], INLINES // 2
    matches = (match(each[row, position - first - row], axis, well, window) for each in results)
    return figures | dict(zip(("match", "match_pylops"), matches, strict=True))
