"""The facts about a well that its files may lack, on three pages: its place, its heights and its times."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QTabBar

from ...core.data.survey import NEAR_SURFACE_VELOCITIES, SeismicDatum
from ...core.data.units import MILLISECOND
from ..plotting.depths import shown_depth
from .fields import Field, Form, NumberField, TextField
from .seismic_dialog import WHOLE_NUMBERS

OF_THE_SURVEY = ("seismic_datum", "replacement_velocity")
_COORDINATES = (-1e9, 1e9)
_HEIGHTS, _DEPTHS = (-1e4, 1e4), (0.0, 1e5)
_UNSHOT = "If no checkshots"


def _length(label: str, tooltip: str, empty: str, limits: tuple[float, float] = _HEIGHTS) -> NumberField:
    depth = shown_depth()
    return NumberField(f"{label} ({depth.display_label})", tooltip, limits, depth.display_unit, empty)


def _velocity(label: str, tooltip: str, empty: str) -> NumberField:
    return NumberField(f"{label} (m/s)", tooltip, NEAR_SURFACE_VELOCITIES, empty=empty)


def _place() -> dict[str, Field]:
    place = "Of the wellhead, in the unit of the seismic's coordinates; used if no trace is given."
    return {
        "name": TextField("Name", "It also picks this well's rows from a file of several wells.", ""),
        "trace": NumberField("At trace", "The CDP or line number. (trace)", WHOLE_NUMBERS, empty=""),
        "x": NumberField("or X", place, _COORDINATES, empty=""),
        "y": NumberField("and Y", place, _COORDINATES, empty=""),
    }


def _heights() -> dict[str, Field]:
    zero = "The height of depth zero, usually the kelly bushing or rig floor, above"
    return {
        "elevation": _length("Elevation", f"{zero} sea level. (elevation_m)", "From the files"),
        "datum": _length("or above datum", f"{zero} the seismic datum. (datum_m)", ""),
        "seismic_datum": _length(
            "Seismic datum",
            "For all wells: the height of time zero above sea level. ([seismic_datum] elevation_m)",
            "Sea level",
        ),
        "replacement_velocity": _velocity(
            "Replacement",
            "For all wells: the velocity with which processing filled from the ground to the seismic datum. "
            "([seismic_datum] replacement_velocity_m_s)",
            "On land",
        ),
    }


def _times() -> dict[str, Field]:
    anchor = "For a well with no checkshots: one depth whose two-way time is known. (anchor)"
    return {
        "time_datum": _length(
            "Times count from",
            "The height above sea level at which checkshot or anchor time is zero. (time_datum_m)",
            "Seismic datum",
        ),
        "anchor_depth": _length("Anchor MD", anchor, _UNSHOT, _DEPTHS),
        "anchor_time": NumberField("Anchor time (ms)", anchor, (-1e4, 1e5), MILLISECOND, _UNSHOT),
        "water_depth": _length(
            "Water depth", "With no checkshots or anchor, times start here. (water_depth_m)", _UNSHOT, _DEPTHS
        ),
        "ground": _length("or ground level", "On land: its height above sea level. (ground_m)", _UNSHOT),
        "water_velocity": _velocity("Water", "The velocity of the water. (water_velocity_m_s)", "1500"),
        "cover_velocity": _velocity(
            "Cover",
            "The average from the sea floor or the ground to the top of the sonic. (cover_velocity_m_s)",
            "From the sonic",
        ),
    }


class WellForm(Form):
    """`tabs`, which the owner places, choose the fields on show."""

    def __init__(self) -> None:
        pages = {"Place": _place(), "Heights": _heights(), "Times": _times()}
        super().__init__({name: field for page in pages.values() for name, field in page.items()})
        self._pages = list(pages.values())
        self.tabs = QTabBar(drawBase=False)
        for title in pages:
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(self._show_page)
        self._show_page(0)

    def datum(self) -> SeismicDatum:
        return SeismicDatum(*(self.fields[name].value() for name in OF_THE_SURVEY))

    def show_datum(self, datum: SeismicDatum) -> None:
        for name, value in zip(OF_THE_SURVEY, (datum.elevation, datum.replacement_velocity), strict=True):
            self.fields[name].set_value(value)

    @Slot(int)
    def _show_page(self, index: int) -> None:
        for name in self.fields:
            self.show_field(name, name in self._pages[index])
