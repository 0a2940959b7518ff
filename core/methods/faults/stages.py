"""The survey's faults with the interpreter's edits applied, on the line and as files."""

from pathlib import Path

from ...data import Fault, Geometry
from ...data.survey import TableOptions
from ...faults.sticks import NamedFault
from ...graph.evaluation import Evaluation
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...io.notes import Notes
from ...io.tables.faults import read_faults, write_faults
from ...volume.faults import faults_on
from ...volume.grid import Grid
from ..survey.sources import PP_SEISMIC, SEISMIC_READING, Loaded
from ..survey.volume import VOLUME, Fitted, sources_of
from .settings import FaultSettings


def _seismic(results: Inputs | Evaluation) -> tuple[Geometry | Grid, float]:
    """What sticks are placed on, and the metres in a unit of its X and Y."""
    if (volume := results.maybe(VOLUME)) is not None:
        return volume.grid, volume.map_unit
    reading = results.get(SEISMIC_READING)
    return reading.geometry, reading.map_unit


def _read_files(inputs: Inputs) -> Loaded[tuple[NamedFault, ...]]:
    notes, faults = Notes(), dict[str, NamedFault]()
    for source in sources_of(inputs, lambda survey: survey.faults):
        if inputs.maybe(SEISMIC_READING) is None:
            notes.warn(source.path, "there is no seismic to place these faults on")
            continue
        for fault in read_faults(source.path, source.options, *_seismic(inputs), notes):
            earlier = faults[fault.name].sticks if fault.name in faults else ()
            faults[fault.name] = NamedFault(fault.name, earlier + fault.sticks)
    return Loaded(tuple(faults.values()), notes)


def _sticks(inputs: Inputs) -> tuple[NamedFault, ...]:
    return inputs.settings(FaultSettings).applied(inputs.get(FAULT_FILES).value)


def _publish(faults: tuple[NamedFault, ...]) -> Publication:
    return Publication({"faults": {fault.name: {"sticks": len(fault.sticks)} for fault in faults}})


def _on_line(inputs: Inputs) -> tuple[Fault, ...]:
    volume, line = inputs.maybe(VOLUME), inputs.get(PP_SEISMIC).geometry
    return faults_on(line, inputs.get(STICKS), volume and volume.grid)


def import_faults(evaluation: Evaluation, path: Path | str) -> Loaded[tuple[NamedFault, ...]]:
    """The sticks of a file, for `FaultSettings.with_fault`, and the reader's warnings."""
    notes = Notes()
    return Loaded(read_faults(Path(path), TableOptions(), *_seismic(evaluation), notes), notes)


def export_faults(evaluation: Evaluation, path: Path | str) -> None:
    """The sticks of all picked faults as CSV, with X and Y in the unit of the seismic's own."""
    (seismic, map_unit), inputs = _seismic(evaluation), evaluation.request.project.survey.paths
    write_faults(evaluation.get(STICKS), seismic, Path(path), inputs, map_unit)


FAULT_FILES = Fitted("fault_files", "Reading faults", _read_files)
STICKS = Fitted("fault_sticks", "Applying fault edits", _sticks, _publish)
"""Every fault that was read, picked or accepted."""
FAULTS = Stage("faults", "Placing faults", _on_line)
"""Those that cut the line, in PP time."""
