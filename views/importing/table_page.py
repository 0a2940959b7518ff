"""One text table in an import dialog: its first rows, the role of each column, and its units."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ...core.data.survey import Column, TableOptions
from ...core.importing.survey_preview import PRESETS, TableKind, TablePreview, preview_rows, roles_for
from ..panels.cells import Cells
from ..panels.labels import plain_label
from .fields import AUTOMATIC, ChoiceField, Field, Form, NumberField, automatic_or

MOST_COLUMNS = 60
_COLUMN_WIDTH = 122
_ROLE_NAMES = {
    Column.SKIP: "(not used)",
    Column.TRACE: "Trace or CDP",
    Column.TWO_WAY_TIME: "Two-way time",
    Column.ONE_WAY_TIME: "One-way time",
    Column.MD: "MD",
    Column.TVD: "TVD",
    Column.TVDSS: "TVDSS",
    Column.TVDSD: "TVD below the seismic datum",
    Column.TOP: "Top (MD)",
    Column.BASE: "Base (MD)",
    Column.RMS_VELOCITY: "RMS velocity",
    Column.INTERVAL_VELOCITY: "Interval velocity",
    Column.PS_VELOCITY: "PS stacking velocity",
}
_SEPARATORS = {AUTOMATIC: None, "Spaces": " ", "Tab": "\t", "Comma": ",", "Semicolon": ";", "Bar": "|"}


def text_fields() -> dict[str, Field]:
    """What tables and logs have in common."""
    encodings = automatic_or(("utf-8", "utf-16", "cp1252", "cp1251", "gb18030"))
    return {
        "null": NumberField("Null value", "Marks a gap, besides the usual ones such as −999.25. (null)"),
        "decimal": ChoiceField("Decimal mark", "(decimal)", {AUTOMATIC: None, "Point": ".", "Comma": ","}),
        "encoding": ChoiceField("Encoding", "Change it if names look garbled. (encoding)", encodings),
        "sheet": ChoiceField("Sheet", "Which sheet of the workbook to read. (sheet)", automatic_or(())),
    }


def offer_sheets(form: Form, preview: TablePreview | None) -> None:
    """The field shows only for a workbook, and keeps its list while a sheet cannot be read."""
    if preview is not None:
        form.fields["sheet"].offer(automatic_or(preview.sheets))
        form.show_field("sheet", bool(preview.sheets))


def depth_unit_field() -> ChoiceField:
    return ChoiceField("Depth unit", "(depth_unit)", automatic_or(("m", "ft")))


def select_field(label: str) -> ChoiceField:
    return ChoiceField(label, "Which one to take from a file of several. (select)", automatic_or(()))


def _form(kind: TableKind) -> Form:
    roles, fields = roles_for(kind), dict[str, Field]()
    if Column.MD in roles:
        fields["depth_unit"] = depth_unit_field()
    if Column.TWO_WAY_TIME in roles:
        fields["time_unit"] = ChoiceField("Time unit", "(time_unit)", automatic_or(("ms", "s")))
    if kind is TableKind.VELOCITIES:
        fields["velocity_unit"] = ChoiceField(
            "Velocity unit", "(velocity_unit)", automatic_or(("m/s", "km/s", "ft/s"))
        )
    else:
        fields["select"] = select_field("Horizon" if kind is TableKind.HORIZON else "Well")
    if kind is TableKind.HORIZON:
        fields["preset"] = ChoiceField(
            "Layout", "A usual order of columns. (preset)", automatic_or(list(PRESETS))
        )
    fields["separator"] = ChoiceField("Separator", "(separator)", _SEPARATORS)
    fields["skip_lines"] = NumberField(
        "Skip lines", "Lines to drop from the top. (skip_lines)", (0, 10**6), empty="0"
    )
    return Form(fields | text_fields(), across=2 if kind is TableKind.VELOCITIES else 3)


class TablePage(QWidget):
    """Roles follow the reader's guess until the user chooses one; from then on all are the user's."""

    changed = Signal()

    def __init__(self, path: Path, kind: TableKind, options: TableOptions) -> None:
        super().__init__()
        self._path, self._kind, self._options = path, kind, options
        self.form, self.cells, self._facts = _form(kind), Cells(), plain_label(small=True)
        self.roles: list[ChoiceField] = []
        self.choices: tuple[str, ...] = ()
        self.cells.horizontalHeader().setDefaultSectionSize(_COLUMN_WIDTH)
        self.form.fill(replace(options, skip_lines=options.skip_lines or None))
        self.form.changed.connect(self.changed)
        for name in self.form.fields.keys() & {"preset", "separator", "sheet"}:
            self.form.fields[name].changed.connect(self._forget_roles)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.form)
        column.addWidget(self.cells, 1)
        column.addWidget(self._facts)

    def options(self) -> TableOptions:
        values = self.form.values()
        return replace(self._options, **values | {"skip_lines": values["skip_lines"] or 0})

    def look(self, _: str | None) -> Callable[[], TablePreview | None]:
        return partial(preview_rows, self._path, self._kind, self.options())

    def show_preview(self, preview: TablePreview | None) -> None:
        offer_sheets(self.form, preview)
        if preview is None:
            self.roles = []
            self.cells.show_rows((), ())
            self._facts.setText("There are no rows and columns to show.")
            return
        headings = [
            (heading or f"Column {index + 1}") + (f" ({unit})" if unit else "")
            for index, (heading, unit) in enumerate(zip(preview.headings, preview.units, strict=True))
        ][:MOST_COLUMNS]
        self.cells.show_rows(headings, [[""] * len(headings), *preview.rows])
        self.cells.setRowHeight(0, 28)
        self._show_roles(self._options.columns or preview.roles, len(headings))
        self.choices = tuple(filter(None, preview.choices))
        if "select" in self.form.fields:
            self.form.fields["select"].offer(automatic_or(self.choices[:2000]))
        datum = "" if preview.datum is None else f"; its header puts depth zero at {preview.datum:g} m"
        shown = f"the first {len(preview.rows)} of " if len(preview.rows) < preview.row_count else ""
        self._facts.setText(f"Read as {preview.layout}: {shown}{preview.row_count:,} rows{datum}")

    def _show_roles(self, roles: tuple[Column, ...], count: int) -> None:
        names = {
            _ROLE_NAMES.get(role, role.value.capitalize()): role
            for role in (Column.SKIP, *roles_for(self._kind))
        }
        del self.roles[count:]
        for index in range(len(self.roles), count):
            self.roles.append(ChoiceField(f"Column {index + 1}", "What this column holds. (columns)", names))
            self.roles[-1].changed.connect(self._take_roles)
            self.cells.setCellWidget(0, index, self.roles[-1])
        for field, role in zip(self.roles, (*roles, *[Column.SKIP] * count), strict=False):
            field.set_value(role)

    @Slot()
    def _take_roles(self) -> None:
        self._options = replace(self._options, columns=tuple(field.value() for field in self.roles))
        self.changed.emit()

    @Slot()
    def _forget_roles(self) -> None:
        self._options = replace(self._options, columns=())
        self.changed.emit()
