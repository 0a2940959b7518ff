"""The outcome of a facies simulation, as the project keeps it."""

import base64
import io
import zipfile
import zlib
from dataclasses import dataclass

import numpy as np

from ...data import Floats
from ...errors import InputError
from ...project.project import Settings
from ...reservoir.objects.simulation import Model

DAMAGED = "the saved facies models are damaged; run them again"


@dataclass(frozen=True)
class SavedBodies(Settings, key="stochastic_facies_result"):
    """`inputs` is a fingerprint of the zone, the wells and the settings. `packed` is an .npz in base 64.

    `models`, `best`, `withheld` and `commonest_match` are those of the search. If there was none, for the
    reason `unsearched`, there is one model.
    """

    inputs: str = ""
    names: tuple[str, ...] = ()
    zone: str = ""
    wells: tuple[tuple[str, float], ...] = ()
    seed: int = 0
    count: int = 0
    models: tuple[Model, ...] = ()
    best: int = 0
    withheld: tuple[str, ...] = ()
    commonest_match: float = 0.0
    unsearched: str = ""
    warnings: tuple[str, ...] = ()
    packed: str = ""

    def __post_init__(self) -> None:
        named = all(max(model.codes) < len(self.names) for model in self.models)
        if self.packed and not (named and self.count > 0 and 0 <= self.best < len(self.models)):
            raise InputError(DAMAGED)

    def arrays(self) -> dict[str, Floats]:
        try:
            with np.load(io.BytesIO(base64.b64decode(self.packed, validate=True))) as stored:
                return dict(stored)
        except (ValueError, OSError, EOFError, TypeError, zipfile.BadZipFile, zlib.error):
            raise InputError(DAMAGED) from None


def pack(**arrays: Floats) -> str:
    """The same arrays give the same text."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, array in arrays.items():
            content = io.BytesIO()
            np.save(content, array)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), content.getvalue(), zipfile.ZIP_DEFLATED)
    return base64.b64encode(buffer.getvalue()).decode()
