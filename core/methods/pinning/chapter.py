"""The present result beside the pinned one."""

from collections.abc import Iterator

from ...data.display import colour_limits
from ...reporting.markup import Html, figure, paragraph, table
from ..catalogue import all_layers
from ..chapter import Chapter, Material
from .stages import CHANGES, comparison_of

_COMPARED = ("ip", "is", "facies")


def _comparison(material: Material) -> Iterator[Html]:
    changes = material.evaluation.get(CHANGES)
    if not changes:
        yield paragraph("Nothing has changed since the result was pinned.")
        return
    yield table(
        ("Setting", "Pinned", "Present"), ((each.name, each.pinned, each.present) for each in changes)
    )
    for layer in (layer for layer in all_layers() if layer.key in _COMPARED):
        for each in material.evaluation.maybe(comparison_of(layer)) or ():
            limits = colour_limits(each.pinned.values, each.pinned.live, each.pinned.quantity.scale)
            plots = (
                material.section(each.pinned, "Pinned", 3, limits),
                material.section(each.present, "Present", 3, limits),
                material.section(each.change, "Difference", 3),
            )
            yield figure(plots, f"{layer.title}: {each.summary}.")


CHAPTERS = (Chapter("Against the pinned result", 65, _comparison, ("changes_since_pin",), complete=True),)
