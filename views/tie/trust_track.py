"""Why the window lies where it does: the trust in the logs, what lowers it, and the running correlation."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from ...core.data import Flaw, Mode, Role, TimedWell
from ...core.data.units import MILLISECOND
from ...core.methods.ties.stages import WellTie
from ..panels.labels import plain_label
from ..plotting.canvas import pen
from ..plotting.legend import PATCH
from ..plotting.scales import CurveScale, ScaledTrack
from ..plotting.theme import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, YELLOW, current_theme

_MADE_UP = Flaw.ESTIMATED | Flaw.BRIDGED
_CAUSES: dict[str, tuple[Flaw, Role | None, str]] = {
    "casing": (Flaw.CASING, None, GREY),
    "cycle skip": (Flaw.CYCLE_SKIP, None, PURPLE),
    "rows missing": (Flaw.MISSING_ROWS, None, GREEN),
    "sonic bridged": (_MADE_UP, Role.VP, RED),
    "washout": (Flaw.WASHOUT, None, YELLOW),
    "density filled": (_MADE_UP, Role.DENSITY, ORANGE),
    "Vs filled": (_MADE_UP, Role.VS, SKY),
}
"""The gravest first: it gives a sample its colour."""
_SCALES = (CurveScale("Trust", "", 0, 1), CurveScale("Corr.", "", -1, 1, BLUE))
_VISIBLE_LOSS = 0.02
_MARGIN = 0.04


class TrustTrack(ScaledTrack):
    """What is lost, from the trust up to 1, is filled in the colour of its cause. `causes` is their key."""

    def __init__(self) -> None:
        super().__init__()
        self.box.setXRange(0, 1, padding=_MARGIN)
        self.causes = plain_label(small=True)
        self.causes.setTextFormat(Qt.TextFormat.RichText)
        self.causes.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.causes.setIndent(12)
        self.causes.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.causes.setFixedHeight(self.causes.fontMetrics().height())
        self.show_scales("Trust, fit", _SCALES)
        self.losses = pg.BarGraphItem(x0=[1], x1=[1], y0=[0], height=[0], pen=pg.mkPen(None))
        self.losses.setOpacity(0.6)
        self.addItem(self.losses)
        self.addItem(pg.InfiniteLine(0.5, pen=pen(GREY, dashed=True)))
        self.trust, self.correlation = self.curve(), self.curve(line=pen(BLUE, 2))

    def show_tie(self, tie: WellTie) -> None:
        well, axis = tie.well, tie.axis
        times, y = well.along(axis.domain), axis.values / MILLISECOND
        trust = np.where((axis.values >= times[0]) & (axis.values <= times[-1]), well.trust_on(axis), np.nan)
        self.trust.setData(trust, y, pen=pen(current_theme().ink), connect="finite")
        self.correlation.setData(_SCALES[1].across(tie.running_correlation), y, connect="finite")
        lost, names = np.flatnonzero(trust < 1 - _VISIBLE_LOSS), []
        if well.trust is not None and lost.size:
            order = sorted(
                _CAUSES, key=lambda name: name == "density filled" and axis.domain is Mode.PS.domain
            )
            shares = np.array(
                [well.mean_on(axis, well.trust.where(*_CAUSES[name][:2]))[lost] for name in order]
            )
            names = [order[index] for index in np.argmax(shares > 1e-6, axis=0)]
            step, brushes = axis.step / MILLISECOND, {name: pg.mkBrush(_CAUSES[name][2]) for name in order}
            self.losses.setOpts(
                x0=trust[lost],
                x1=1,
                y0=y[lost] - step / 2,
                height=step,
                brushes=[brushes[name] for name in names],
            )
        self.losses.setVisible(bool(names))
        key = [
            f"<span style='color:{_CAUSES[name][2]}'>{PATCH}</span> {name}"
            for name in _CAUSES
            if name in names
        ]
        self.causes.setText(" &nbsp;".join(["Trust lost to", *key]) if key else "")


def flaws_at(well: TimedWell, sample: int) -> str:
    """As in "Vs estimated; density bridged, washout". Empty for a sound sample."""
    if well.trust is None:
        return ""
    flaws = zip(("Vp", "Vs", "density"), well.trust.flaws[:, sample].tolist(), strict=True)
    return "; ".join(f"{name} {', '.join(each.label for each in Flaw(flaw))}" for name, flaw in flaws if flaw)
