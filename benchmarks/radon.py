"""The weighted Radon transform beside PyLops' sparse one, on the Gulf of Mexico gather. Times are CPU times.

usage: python benchmarks/radon.py PATH/gom_cdp_nmo.su

Both get the same gather, parabolas and frequency band. PyLops has no weighted solver; its high-resolution
transform is FISTA on the Fourier Radon operator, which is timed until it fits the live samples as well. Its
damped least squares (LSQR), which is the quicker way to a fit, is timed too. Each is stopped after 20 s;
if it does not fit as well by then, its ratio is a lower bound.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import raylith.app  # noqa: F401  Sets up threads as the application does.

# isort: split
import numpy as np
import pylops
from pylops.optimization.cls_basic import LSQR
from pylops.optimization.cls_sparsity import FISTA

from raylith.core.conditioning.radon import RadonPanel
from raylith.core.conditioning.separation import Solver, Transform, radon_transform
from raylith.core.data import Gather, Mode
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Request, Scope
from raylith.core.methods.catalogue import all_stages
from raylith.core.methods.conditioning.draft import DRAFTS
from raylith.core.methods.conditioning.settings import ConditioningSettings, with_draft
from raylith.core.methods.survey.sources import PP_SEISMIC
from raylith.core.project.project import Project
from raylith.core.project_files.opening import open_project

MOST_ITERATIONS = 150
MOST_SECONDS = 20.0


def best_time(work: Callable[[], Any], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def residual(gather: Gather, model: np.ndarray) -> float:
    return float(np.linalg.norm((gather.values - model) * gather.live) / np.linalg.norm(gather.values))


def time_pylops(gather: Gather, panel: RadonPanel, wanted: float, sparse: bool) -> tuple[float, int, float]:
    """The time, the iterations and the residual. Set-up, compilation and the checks are not timed."""
    ours = panel.operator
    count, step = ours.intercepts.count, gather.axis.step
    radon = pylops.signalprocessing.FourierRadon2D(
        ours.intercepts.values, np.sqrt(ours.shape), ours.moveouts, count,
        flims=(0, int(ours.highest * count * step) + 1), kind="parabolic", engine="numba", dtype="float32",
    )  # fmt: skip
    room = ((0, 0), (ours.lead, count - ours.lead - gather.axis.count))
    operator = pylops.Diagonal(np.pad(gather.live, room).astype(np.float32), dtype="float32") @ radon
    data = np.pad(gather.values, room).ravel()
    scale = float(np.abs(operator.H @ data).max())
    operator.matvec(np.zeros(operator.shape[1], np.float32))
    if sparse:
        solver = FISTA(operator)
        model = solver.setup(
            data, niter=MOST_ITERATIONS, eps=1e-3 * scale, alpha=1 / np.prod(ours.delays.shape)
        )
        ahead = model.copy()
    else:
        solver = LSQR(operator)
        model = ahead = solver.setup(data, niter=MOST_ITERATIONS, calc_var=False)
    spent, reached, iterations = 0.0, 1.0, 0
    while reached > wanted and iterations < MOST_ITERATIONS and spent < MOST_SECONDS:
        start = time.process_time()
        model, ahead = solver.step(model, ahead)[:2] if sparse else (solver.step(model), ahead)
        spent, iterations = spent + time.process_time() - start, iterations + 1
        if not sparse:
            reached = float(solver.r1norm / np.linalg.norm(data))
        elif iterations % 5 == 0 or spent >= MOST_SECONDS:
            reached = float(np.linalg.norm(operator @ model - data) / np.linalg.norm(data))
    return spent, iterations, reached


def time_previews(project: Project) -> None:
    """The window's own stage, with the default solver: its quick result, its final one, and a new mute."""
    all_stages()  # Finds the previews.
    times = []
    for _ in range(3):
        cache, row = Cache(), []
        Evaluation(project, cache).get(PP_SEISMIC)
        for quick, cut in ((True, 0.03), (False, 0.03), (True, 0.05)):
            draft = with_draft(project, ConditioningSettings(demultiple=True, cut=cut))
            start = time.process_time()
            Evaluation(Request(draft, Scope(quick=quick)), cache).get(DRAFTS[Mode.PP].flat)
            row.append(time.process_time() - start)
        times.append(row)
    first, final, muting = np.min(times, axis=0)
    print(f"new gather: preview {first:.3f} s, sparse result {final:.3f} s more; new mute {muting:.3f} s")


def main(path: str) -> None:
    project = open_project(path)
    gather = Evaluation(project).get(PP_SEISMIC).gather(0)
    time_previews(project)
    transform = Transform(Solver.WEIGHTED, greatest=1.0)
    panel, ours = radon_transform(gather, transform), best_time(lambda: radon_transform(gather, transform))
    fit = residual(gather, panel.model(np.ones(1)))
    print(f"Raylith weighted: {ours:.3f} s, residual {fit:.3f}", flush=True)
    for name, sparse in (("LSQR", False), ("FISTA", True)):
        spent, iterations, reached = time_pylops(gather, panel, fit, sparse)
        print(
            f"PyLops {name}: {spent:.2f} s, {iterations} steps, residual {reached:.3f}: "
            f"{'over ' * (reached > fit)}{spent / ours:.1f}x",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1])
