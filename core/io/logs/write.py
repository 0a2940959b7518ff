"""Logs as LAS 2.0."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ...data import Floats, Role, WellLogs
from ..files import replacing
from .curves import ESTIMATED_MARK
from .roles import recognise

_NULL = -999.25
_STANDARD = {Role.VP: ("VP", "M/S"), Role.VS: ("VS", "M/S"), Role.DENSITY: ("RHOB", "KG/M3")}


def write_las(
    logs: WellLogs,
    path: Path | str,
    well: str = "",
    datum: float | None = None,
    description: Sequence[str] = (),
    inputs: Iterable[Path] = (),
) -> None:
    """Curves against measured depth in metres; a tie goes out as curves of time, seismic and synthetic.

    Elastic curves are SI, so the ones in use are named VP, VS and RHOB: a velocity called DT would
    mislead other programs. Estimated curves say so. A path among `inputs` is refused.
    """
    depth = np.round(logs.measured_depth, 4)
    steps = np.diff(depth)
    # The standard asks for a step of 0 unless the depths as written are exactly even.
    step = steps.mean() if steps.size and np.ptp(steps) < 1e-6 else 0
    lines = [
        "~Version",
        "VERS. 2.0 : CWLS log ASCII standard",
        "WRAP. NO : One line for each depth",
        "~Well",
        f"STRT.M {depth[0]:.4f} : First depth",
        f"STOP.M {depth[-1]:.4f} : Last depth",
        f"STEP.M {step:.4f} : Step",
        f"NULL. {_NULL} : Null value",
        f"WELL. {_one_line(well)} : Well",
        *(f"{name}. :" for name in ("COMP", "FLD", "LOC", "CTRY", "SRVC", "DATE", "UWI")),
        "~Curve",
        "DEPT.M : Measured depth",
        *_curve_lines(logs),
        *(() if datum is None else ("~Parameter", f"EREF.M {datum:.4f} : Height of the depth reference")),
        "~Other",
        *(f"- {_one_line(text)}" for text in ("Written by Raylith", *description)),
        "~ASCII",
    ]
    table = np.column_stack([depth, *(curve.values for curve in logs.curves)])
    with replacing(path, inputs) as file:
        file.write("\r\n".join([*lines, ""]).encode("ascii"))
        formats = ["%11.4f", *(_plain_format(curve.values) for curve in logs.curves)]
        np.savetxt(file, np.where(np.isfinite(table), table, _NULL), formats, newline="\r\n")


def _plain_format(values: Floats) -> str:
    """Eight figures of all but the least values, without the exponents that the standard forbids."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    decimals = 7 - int(np.floor(np.log10(np.percentile(sizes, 10, method="lower")))) if sizes.size else 2
    return f"%14.{min(max(decimals, 2), 40)}f"


def _curve_lines(logs: WellLogs) -> list[str]:
    lines, taken = [], {"DEPT"}
    for curve in logs.curves:
        name, unit = (
            re.sub(r"[^A-Za-z0-9_-]", "_", _one_line(curve.name)) or "CURVE",
            _one_line(curve.unit).replace(" ", ""),
        )
        if curve.role in _STANDARD:
            stem, unit = _STANDARD[curve.role]
            name = stem if curve is logs.with_role(curve.role) else f"{stem}_{name}"
        elif curve.role is Role.GAMMA and recognise(name) is None:
            name = f"GR_{name}"
        while name.upper() in taken:
            name += "_"
        taken.add(name.upper())
        remark = f" ({ESTIMATED_MARK})" if curve.estimated else ""
        lines.append(f"{name}.{unit.lstrip('.')} : {_one_line(curve.name)}{remark}")
    return lines


def _one_line(text: str) -> str:
    """Printable ASCII without the colon that would end a LAS value."""
    spelled = unicodedata.normalize("NFKD", text).translate(str.maketrans("μ·øØ:", "u*oO;"))
    letters = (letter for letter in " ".join(spelled.split()) if not unicodedata.combining(letter))
    return "".join(letter if " " <= letter <= "~" else "?" for letter in letters)
