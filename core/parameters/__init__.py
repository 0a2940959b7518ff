"""The one declaration of a parameter, which its check, control, survey-file key and reports all read."""

from .declaration import Declared, DockGroup, Field, Form, Parameter, fields_of, parameter, part, rows
from .ranges import FINITE, POSITIVE, Range, Unit

__all__ = [
    "FINITE",
    "POSITIVE",
    "Declared",
    "DockGroup",
    "Field",
    "Form",
    "Parameter",
    "Range",
    "Unit",
    "fields_of",
    "parameter",
    "part",
    "rows",
]
