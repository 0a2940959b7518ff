"""What a column or a curve holds, from its name, unit and description together.

The words may stand in any order and run together: "Depth (m TVD MSL)", "Top (ftKB)", "lsuTopDepth".
"""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from ..data import DepthKind
from ..data.survey import Column
from .aliases import aliases, plain_heading
from .unit_names import Measure, is_unit, measure_of, plain_unit

DEPTHS = (Column.MD, Column.TVD, Column.TVDSS, Column.TVDSD, Column.TOP, Column.BASE)
TIMES = (Column.TWO_WAY_TIME, Column.ONE_WAY_TIME)
ANGLES = (Column.INCLINATION, Column.AZIMUTH)
VELOCITY_COLUMNS = (Column.RMS_VELOCITY, Column.INTERVAL_VELOCITY, Column.PS_VELOCITY)
MEASURES: dict[Column, Measure] = {
    **dict.fromkeys(DEPTHS, Measure.LENGTH),
    **dict.fromkeys(TIMES, Measure.TIME),
    **dict.fromkeys(ANGLES, Measure.ANGLE),
    **dict.fromkeys(VELOCITY_COLUMNS, Measure.VELOCITY),
}

_SEA_LEVEL = {"ss", "msl", "bmsl", "amsl", "subsea", "sea", "sl", "lat"}
_SEISMIC_DATUM = {"sd", "srd"}
_ALONG_HOLE = {"md", "measured", "ahd", "ah"}
_RIG = {"kb", "rkb", "rt", "brt", "df", "bdf"}
_REFERENCES = "|".join(sorted(_SEA_LEVEL | _SEISMIC_DATUM | _RIG))
_RUN_TOGETHER = re.compile(rf"(m|ft|f)??(tvd|md)?({_REFERENCES})?|(ms|s)([ot]wt)")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_WAYS = {
    Column.ONE_WAY_TIME: re.compile(r"\b(owtt?|(one|1) ?way)\b"),
    Column.TWO_WAY_TIME: re.compile(r"\b(twtt?|(two|2) ?way)\b"),
}
_QUALIFIED, _DESCRIBED = 50, 60
"""Ranks after those of every listed name."""
_LONGEST = 200


@dataclass(frozen=True)
class Heading:
    """Of columns with one `role`, that of least `rank` is used.

    `unit` is a known one, or "". `datum` is the kind of depth, where the words say. `words` are the name's
    and the unit's, and `remarks` the description's.
    """

    role: Column
    rank: int
    unit: str
    measure: Measure | None
    datum: DepthKind | None
    words: tuple[str, ...]
    remarks: tuple[str, ...]

    @property
    def along_hole_from_sea_level(self) -> bool:
        return self.datum is DepthKind.MD and not _SEA_LEVEL.isdisjoint(self.words)


@lru_cache(maxsize=4096)
def read_heading(name: str, unit: str = "", description: str = "") -> Heading:
    """A unit that contradicts a role rules it out. The description settles what the name leaves open."""
    name, unit = name[:_LONGEST], unit[:_LONGEST]
    words, remarks = _words(name, unit), _words(description[:_LONGEST])
    role, rank = _named(name, unit)
    stated = _unit_in(unit, role) or next(filter(_is_plain_unit, _words(name)[1:] * (role in MEASURES)), "")
    measure, datum = measure_of(stated), _datum(words)
    if datum is None and {"tvd", "vertical", "subsea", "sstvd"} & set(remarks):
        datum = _datum(remarks)
    way = _way(words) or _way(remarks)
    if measure is Measure.TIME and plain_heading(name) == "z":
        role = Column.TWO_WAY_TIME
    if role is Column.SKIP and way and measure is Measure.TIME and not _is_other(words + remarks):
        role, rank = way, _DESCRIBED
    if measure is not None and MEASURES.get(role, measure) is not measure:
        role, rank = Column.SKIP, 0
    if role is Column.TWO_WAY_TIME and way is Column.ONE_WAY_TIME:
        role = way
    if role in (Column.MD, Column.TVD) and datum is not None and datum.value != role.value:
        role, rank = Column(datum.value), _QUALIFIED
    return Heading(role, rank, stated, measure, datum, words, remarks)


def says_which_way(heading: Heading) -> bool:
    """Whether a time is said to be one-way or two-way."""
    return _way(heading.words + heading.remarks) is not None


@cache
def _listed() -> dict[str, tuple[Column, int]]:
    columns = aliases("columns").items()
    return {name: (Column(role), rank) for role, names in columns for rank, name in enumerate(names)}


def _named(name: str, unit: str) -> tuple[Column, int]:
    listed, plain = _listed(), plain_heading(name)
    # The unit's place often holds the rest of the name, "Time (OWT)", and a database may prefix its table's.
    spellings = [plain + plain_heading(unit), *(plain + word for word in _words(unit)), plain]
    if prefixed := re.fullmatch("[a-z]{3}([A-Z][a-z].*)", name):
        spellings.append(plain_heading(prefixed[1]))
    if found := next((listed[each] for each in spellings if each in listed), None):
        return found
    # A known name among words that only qualify it: "Azimuth Grid", "Depth below MSL".
    words = _words(name)
    rest = [word for word in words if word not in aliases("words")["qualifiers"]]
    bare = [word for word in rest if word not in ("md", "tvd", "measured", "vertical", "depth")]
    for each in ("".join(rest), "".join(bare) or "depth" * bool(rest)):
        if each in listed and listed[each][0] in MEASURES and each not in ("z", "t", "v", "to"):
            return listed[each][0], _QUALIFIED - ("grid" in words)
    return Column.SKIP, 0


def _words(*texts: str) -> tuple[str, ...]:
    """In small letters. A unit, a kind of depth and its reference come apart: "mTVDSS" is three words."""
    words = re.findall(r"[^\W_]+", _CAMEL.sub(" ", " ".join(texts)).lower())
    parts = (match.groups() if (match := _RUN_TOGETHER.fullmatch(word)) else (word,) for word in words)
    return tuple(word for group in parts for word in group if word)


def _is_plain_unit(word: str) -> bool:
    return word in ("m", "ft", "feet", "metres", "meters", "ms", "msec", "sec", "deg")


def _unit_in(text: str, role: Column) -> str:
    """A unit often comes with its datum: "m MD", "ftKB", "ms TWT"."""
    if measure_of(text):
        return plain_unit(text)
    pieces = [*re.split(r"[\s,_()\[\]]+", text), *_words(text)[:1] * (role in MEASURES and "/" not in text)]
    return next((plain_unit(piece) for piece in pieces if is_unit(piece)), "")


def _way(words: tuple[str, ...]) -> Column | None:
    ways = [role for role, pattern in _WAYS.items() if pattern.search(" ".join(words))]
    return ways[0] if len(ways) == 1 else None


def _is_other(words: tuple[str, ...]) -> bool:
    return not set(words).isdisjoint(aliases("words")["other_quantities"])


def _datum(named: tuple[str, ...]) -> DepthKind | None:
    """None if the words do not say. A depth from sea level or the seismic datum is a vertical one."""
    words = set(named)
    if words & _ALONG_HOLE:
        return DepthKind.MD
    if words & _SEISMIC_DATUM or words >= {"seismic", "datum"}:
        return DepthKind.TVDSD
    if words & _SEA_LEVEL or "sstvd" in words:
        return DepthKind.TVDSS
    return DepthKind.TVD if "tvd" in words or words >= {"vertical", "depth"} else None
