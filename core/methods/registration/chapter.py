"""PS against PP after the registration, and the converted-wave ray impedance."""

from collections.abc import Iterator

from ...data.display import BLUE, GREY, colour_limits
from ...reporting.charts import Series, chart
from ...reporting.markup import Html, figure
from ..catalogue import all_layers
from ..chapter import Chapter, Material
from .quality import ALIGNED, REGISTRATION_QUALITY


def _layer_plots(material: Material, key: str) -> list[Html]:
    layer = next(layer for layer in all_layers() if layer.key == key)
    result = material.evaluation.maybe(layer.stage)
    sections = () if result is None else layer.sections(result)
    return [
        material.section(s, f"{key.upper()}, {s.name}" if len(sections) > 1 else layer.title, 2)
        for s in sections
    ]


def _registration(material: Material) -> Iterator[Html]:
    aligned, quality = material.evaluation.get(ALIGNED), material.evaluation.get(REGISTRATION_QUALITY)
    window, confidence = aligned.registration.window, quality.confidence
    pp, ps = aligned.pairs.matched.pp.crop(*window), aligned.matched.crop(*window)
    limits, numbers = colour_limits(pp.values, pp.live, pp.quantity.scale), pp.geometry.numbers.astype(float)
    yield figure(
        (material.section(pp, "PP", 2, limits), material.section(ps, "PS in PP time", 2, limits)),
        f"The two images that the registration compares. "
        f"The first warp came from {aligned.registration.warp.origin}.",
    )
    plots = [*_layer_plots(material, "warp_vp_vs"), material.section(confidence, "Confidence", 2, (0.0, 1.0))]
    if len(numbers) > 1:
        series = (
            Series("First warp", numbers, quality.before, GREY),
            Series("Final", numbers, quality.after, BLUE),
        )
        plots.append(chart("PP against PS", pp.geometry.label, "Correlation", series, 1, 220))
    yield figure(plots, "What the warp implies, and how well it brings the events together.")
    if converted := _layer_plots(material, "cri"):
        yield figure(converted, "Converted-wave ray impedance.")


CHAPTERS = (Chapter("Registration", 50, _registration, ("registration",)),)
