"""The synthetic that the result predicts for each profile, and the residual that it leaves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data import Mode, ProfileSet, Section
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...notices import Topic, serious
from ...quality.residuals import Fit, fit_of
from ...wavelets.operations import synthesise
from ..corrections.lateral import PP_BALANCED, PS_BALANCED
from ..inversion.elastic import MODELLED_PROFILES
from ..reflectivity.stages import REFLECTIVITY

__all__ = ["DATA_FIT", "DataFit", "Fit"]

_POOR_FIT = 0.3
_COHERENT = 0.7
_NOTABLE_RESIDUAL = 0.25


@dataclass(frozen=True, eq=False)
class DataFit:
    """In each mode's own time and window. `source` names what the synthetics were made from."""

    pp: tuple[Fit, ...]
    ps: tuple[Fit, ...]
    source: str

    @property
    def named(self) -> dict[str, Fit]:
        pairs = ((Mode.PP, self.pp), (Mode.PS, self.ps))
        return {_with_mode(fit.seismic.name, mode): fit for mode, fits in pairs for fit in fits}


def _with_mode(name: str, mode: Mode) -> str:
    return name if mode.value in name else f"{mode.value}, {name}"


def _fits(profiles: ProfileSet, modelled: Sequence[Section]) -> Iterator[Fit]:
    for profile, synthetic in zip(profiles.profiles, modelled, strict=False):
        section = profile.section
        weight = (section.live if section.weight is None else section.weight) * synthetic.live
        seismic = replace(section, weight=weight.astype(np.float32)).crop(*profiles.window)
        yield fit_of(seismic, synthetic.crop(*profiles.window).values)


def _data_fit(inputs: Inputs) -> DataFit:
    pp, ps = inputs.in_scope(inputs.get(PP_BALANCED)), inputs.in_scope(inputs.maybe(PS_BALANCED))
    if (modelled := inputs.maybe(MODELLED_PROFILES)) is not None:
        converted = () if ps is None else tuple(_fits(ps, modelled.ps))
        return DataFit(tuple(_fits(pp, modelled.pp)), converted, "the elastic result")
    reflectivity = inputs.get(REFLECTIVITY)
    pairs = zip(reflectivity.sections, reflectivity.statistics.wavelets, strict=True)
    synthetics = [replace(section, values=synthesise(section.values, wavelet)) for section, wavelet in pairs]
    return DataFit(tuple(_fits(pp, synthetics)), (), "the reflectivity")


def _doubt(name: str, fit: Fit) -> str | None:
    if fit.explained < _POOR_FIT:
        return serious(
            f"The result explains only {max(fit.explained, 0):.0%} of the energy of {name}. "
            "Check the wavelet, the tie and the noise."
        )
    if fit.coherence > _COHERENT and 1 - fit.explained > _NOTABLE_RESIDUAL:
        return (
            f"The residual of {name} holds {1 - fit.explained:.0%} of its energy, in coherent events: "
            "multiples, or signal that the result leaves out."
        )
    return None


def _publish(result: DataFit) -> Publication:
    figures = [
        {"profile": name, "energy_explained": fit.explained, "residual_coherence": fit.coherence}
        for name, fit in result.named.items()
    ]
    doubts = (_doubt(name, fit) for name, fit in result.named.items())
    return Publication({"data_fit": figures}, tuple(filter(None, doubts)), topic=Topic.INVERSION)


DATA_FIT = Stage(
    "data_fit",
    "Subtracting the synthetics",
    _data_fit,
    _publish,
)

LAYERS = (
    Layer(
        "pp_synthetic", "PP synthetic", "QC", DATA_FIT, lambda fit: tuple(each.synthetic for each in fit.pp)
    ),
    Layer("pp_residual", "PP residual", "QC", DATA_FIT, lambda fit: tuple(each.residual for each in fit.pp)),
    Layer(
        "ps_synthetic", "PS synthetic", "QC", DATA_FIT, lambda fit: tuple(each.synthetic for each in fit.ps)
    ),
    Layer("ps_residual", "PS residual", "QC", DATA_FIT, lambda fit: tuple(each.residual for each in fit.ps)),
)
