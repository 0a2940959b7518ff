"""Every table and key of the survey file that sets a parameter, gathered from the declarations."""

from ..methods.catalogue import settings_by_key
from ..parameters import Field, fields_of
from ..project.project import Settings
from ..project.settings_tables import WELLS, is_by_well, keys_of, path_of


class Keys(dict[str, "Keys | Field"]):
    """Of one table. With `repeated`, the file may list several such tables."""

    repeated = False

    def table(self, path: list[str]) -> "Keys":
        inner = self.setdefault(path[0], Keys()) if path else self
        if not isinstance(inner, Keys):
            raise TypeError(f"{path[0]} is declared both as a key and as a table")
        return inner.table(path[1:]) if path else self


def declared_settings() -> list[type[Settings]]:
    """Those with parameters, in an order that does not depend on what was imported first."""
    return sorted(filter(fields_of, settings_by_key().values()), key=lambda kind: kind.__module__)


def settings_keys() -> Keys:
    """From the top of the file."""
    top = Keys()
    top.table([WELLS]).repeated = True
    for kind in declared_settings():
        _add(kind, kind.survey_table, top)
    return top


def _add(kind: type, path: list[str], top: Keys) -> None:
    for field in fields_of(kind).values():
        if is_by_well(field):
            _add(field.type, path_of(field), top)
        elif field.is_nested:
            _add(field.type, path + path_of(field), top)
            top.table(path + path_of(field)).repeated |= field.is_tuple
        else:
            for key in keys_of(field):
                if top.table(path).setdefault(key, field) is not field:
                    raise TypeError(f"two parameters have the key {key} in [{'.'.join(path)}]")
