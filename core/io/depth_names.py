"""Which depth a heading means, from its words in any order: "Depth (m TVD MSL)", "Top (ftKB)"."""

import re

from ..data import DepthKind

_SEA_LEVEL = {"ss", "msl", "bmsl", "amsl", "subsea", "sea", "sl", "lat"}
_SEISMIC_DATUM = {"sd", "srd"}
_ALONG_HOLE = {"md", "measured", "ahd", "ah"}
_RIG = {"kb", "rkb", "rt", "brt", "df", "bdf"}
_REFERENCES = "|".join(sorted(_SEA_LEVEL | _SEISMIC_DATUM | _RIG))
_RUN_TOGETHER = re.compile(rf"(m|ft|f)??(tvd|md)?({_REFERENCES})?")


def words_of(*texts: str) -> list[str]:
    """In small letters. A unit, a kind of depth and its reference come apart: "mTVDSS" is three words."""
    words = re.findall(r"[^\W_]+", " ".join(texts).lower())
    parts = (match.groups() if (match := _RUN_TOGETHER.fullmatch(word)) else (word,) for word in words)
    return [word for group in parts for word in group if word]


def depth_kind_named(*texts: str) -> DepthKind | None:
    """None if the words do not say. A depth from sea level or the seismic datum is a vertical one."""
    words = set(words_of(*texts))
    if words & _ALONG_HOLE:
        return DepthKind.MD
    if words & _SEISMIC_DATUM or words >= {"seismic", "datum"}:
        return DepthKind.TVDSD
    if words & _SEA_LEVEL or "sstvd" in words:
        return DepthKind.TVDSS
    return DepthKind.TVD if "tvd" in words or words >= {"vertical", "depth"} else None
