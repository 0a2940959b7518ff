"""Net pay by waveform inversion, and the match of the stochastic facies models. All on synthetic data.

    python benchmarks/reservoir.py [--json] [--line]

`--line` adds net pay along the demo line against its truth, and the processor time that it takes.
"""

import argparse
import json
import tempfile
import time

import facies_match
import numpy as np
from pan_models import TRUE_PAY, net_pay

from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.target.settings import TargetSettings
from raylith.core.methods.target.stages import TARGET_RUN, TARGET_SETUP
from raylith.core.project_files.demo import demo_recipe, write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import FACIES, generate

RESOLVED = TRUE_PAY >= 6.0
NOISE = (("random", 4), ("random", 1), ("coherent", 4), ("coherent", 2))


def paper_models() -> dict[str, float]:
    """Errors are over the models with 6 m of pay or more. Ratios are of signal to noise, in power."""
    figures = {}
    for kind, ratio in (("", np.inf), *NOISE):
        pay, name = net_pay(kind, ratio), f"net_pay_{kind}_{ratio}" if kind else "net_pay"
        errors = np.abs(pay - TRUE_PAY)[RESOLVED]
        figures[f"{name}_worst_error_m"], figures[f"{name}_mean_error_m"] = errors.max(), errors.mean()
        figures[f"{name}_in_brine_model_m"] = pay[0]
    return figures


def demo_line() -> dict[str, float]:
    line = generate(demo_recipe())
    with tempfile.TemporaryDirectory() as folder:
        evaluation = Evaluation(read_survey(write_synthetic(line, folder)).changed(TargetSettings, run=True))
        evaluation.get(TARGET_SETUP)
        started = time.process_time()
        pay = evaluation.get(TARGET_RUN).pay
        seconds = time.process_time() - started
    model = line.truth.model
    true = np.sum((line.truth.facies == FACIES.index("gas sand")) * model.p_velocity, 1) * model.axis.step / 2
    return {
        "line_rms_error_m": np.sqrt(np.nanmean((pay.thickness - true) ** 2)),
        "line_mean_false_pay_m": np.nanmean(pay.thickness[true == 0]),
        "line_greatest_true_pay_m": true.max(),
        "line_calibration_factor": pay.factor,
        "processor_s_for_500_positions": 500 * seconds / len(true),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure net pay and the stochastic facies models.")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--line", action="store_true", help="also invert the demo line")
    arguments = parser.parse_args()
    own = paper_models() | (demo_line() if arguments.line else {})
    figures = {name: round(float(value), 2) for name, value in own.items()} | facies_match.measure()
    lines = (f"{name:44}{value}" for name, value in figures.items())
    print(json.dumps(figures, indent=1) if arguments.json else "\n".join(lines))


if __name__ == "__main__":
    main()
