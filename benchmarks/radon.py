"""The weighted Radon transform beside PyLops' sparse one, on the Gulf of Mexico gather. Times are CPU times.

usage: python benchmarks/radon.py PATH/gom_cdp_nmo.su

Both get the same gather, parabolas and frequency band. PyLops has no weighted solver; its high-resolution
transform is FISTA on the Fourier Radon operator, which is timed until it fits the live samples as well. Its
damped least squares (LSQR), which is the quicker way to a fit, is timed too.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pylops
from pylops.optimization.cls_basic import LSQR
from pylops.optimization.cls_sparsity import FISTA

from raylith.core.conditioning.radon import RadonPanel
from raylith.core.conditioning.separation import Solver, Transform, radon_transform, remove_multiples
from raylith.core.data import Gather
from raylith.core.workflow.evaluation import Evaluation
from raylith.core.workflow.opening import open_project
from raylith.core.workflow.stages.sources import PP_SEISMIC

MOST_ITERATIONS = 150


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
    while reached > wanted and iterations < MOST_ITERATIONS:
        start = time.process_time()
        model, ahead = solver.step(model, ahead)[:2] if sparse else (solver.step(model), ahead)
        spent, iterations = spent + time.process_time() - start, iterations + 1
        reached = float(np.linalg.norm(operator @ model - data) / np.linalg.norm(data))
    return spent, iterations, reached


def main(path: str) -> None:
    gather = Evaluation(open_project(path)).get(PP_SEISMIC).gather(0)
    for solver in (Solver.SPARSE, Solver.WEIGHTED):
        panel = radon_transform(gather, Transform(solver))
        whole = best_time(
            lambda solver=solver: remove_multiples(gather, radon_transform(gather, Transform(solver)))
        )
        muting = best_time(lambda panel=panel: remove_multiples(gather, panel))
        print(f"{solver.value} preview: {whole:.3f} s for a new gather, {muting:.3f} s for a new mute")
    transform = Transform(Solver.WEIGHTED, greatest=1.0)
    panel, ours = radon_transform(gather, transform), best_time(lambda: radon_transform(gather, transform))
    fit = residual(gather, panel.model(np.ones(1)))
    print(f"Raylith weighted: {ours:.3f} s, residual {fit:.3f}", flush=True)
    for name, sparse in (("LSQR", False), ("FISTA", True)):
        spent, iterations, reached = time_pylops(gather, panel, fit, sparse)
        print(
            f"PyLops {name}: {spent:.2f} s, {iterations} steps, residual {reached:.3f}: {spent / ours:.1f}x",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1])
