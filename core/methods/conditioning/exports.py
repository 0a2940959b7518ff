"""Conditioned gathers as SEG-Y."""

from pathlib import Path

from ...data import Mode
from ...graph.evaluation import Evaluation
from ...io.segy import write_line
from ..survey.sources import SYNTHETIC
from .gathers import PP_GATHERS, PS_GATHERS


def write_conditioned_gathers(evaluation: Evaluation, path: Path, mode: Mode) -> None:
    """With the applied conditioning, not the draft. The gathers are flat."""
    survey = evaluation.request.project.survey
    description = ["Conditioned; moveout removed", *["SYNTHETIC DATA"] * evaluation.get(SYNTHETIC)]
    write_line(evaluation.get(PP_GATHERS if mode is Mode.PP else PS_GATHERS), path, description, survey.paths)
