"""The saved results of the target inversion as CSV."""

from pathlib import Path

from ...graph.evaluation import Evaluation
from ...io.exports import write_csv
from .stages import TARGET


def write_target_table(name: str, evaluation: Evaluation, path: Path) -> None:
    """`name` is "net_pay" or "target_layers". Results that are out of date are refused."""
    write_csv(evaluation.get(TARGET).tables()[name], path, evaluation.request.project.survey.paths)
