"""Stages: pure functions of the inputs that they ask for, and what they publish."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ..data import Floats, Section, UpscaledLogs
from ..notices import Notice, Topic, notice
from .request import Request

if TYPE_CHECKING:
    from .inputs import Inputs

T = TypeVar("T")


@dataclass(frozen=True)
class Publication:
    """What a result adds to a run's output.

    `figures` is merged into report.json, in display units that the keys name. `files` maps a file name
    without its ending to the section that it holds, and `missing` to the reason that there is none.
    `topic` is the kind of its warnings, and says where they are mended.
    """

    figures: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    files: Mapping[str, Section] = field(default_factory=dict)
    missing: Mapping[str, str] = field(default_factory=dict)
    topic: Topic = Topic.OTHER

    @property
    def notices(self) -> list[Notice]:
        return [notice(text, topic=self.topic) for text in self.warnings]


def as_it_is(publication: Publication) -> Publication:
    """The `publish` of a stage that exists only to report."""
    return publication


@dataclass(frozen=True, eq=False)
class Stage(Generic[T]):
    """`compute` asks its `Inputs` for all that it needs, and must depend on nothing else.

    It raises `Unavailable` when the data do not support a result. A stage that has `publish` is part
    of every full run; `outputs` names its files, so that the report can say why they are missing.
    """

    name: str
    title: str
    compute: Callable[["Inputs"], T]
    publish: Callable[[T], Publication] | None = None
    outputs: tuple[str, ...] = ()

    @classmethod
    def home(cls, request: Request, has_result: Callable[["Stage[Any]"], bool]) -> Request:
        """The request on which stages of this class are worked out, when `request` asks for them."""
        return request

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r})"


PREVIEWS: dict[Stage[Any], Callable[["Inputs"], Any]] = {}


def preview_of(stage: Stage[T]) -> Callable[[Callable[["Inputs"], T | None]], Callable[["Inputs"], T | None]]:
    """Marks a function that a quick request calls in place of the stage's own.

    It returns None where it has nothing quicker to offer. A method is whole without its previews.
    """

    def mark(preview: Callable[["Inputs"], T | None]) -> Callable[["Inputs"], T | None]:
        PREVIEWS[stage] = preview
        return preview

    return mark


@dataclass(frozen=True, eq=False)
class Layer(Generic[T]):
    """Something that can be shown as a section or exported: one section, or one for each ray parameter.

    `at_well` gives, for each section, the same quantity from a well's logs. `first_shown` is the index of
    the section to start with. `as_written` puts a section in the unit of its file, where that is not SI.
    """

    key: str
    title: str
    group: str
    stage: Stage[T]
    sections: Callable[[T], tuple[Section, ...]]
    at_well: Callable[[T, UpscaledLogs], tuple[Floats, ...]] | None = None
    first_shown: int = 0
    as_written: Callable[[Section], Section] = lambda section: section

    def title_of(self, section: Section) -> str:
        """A section is named for what tells it from the layer's others, and a result of a stack for that."""
        plain = section.name in self.title or section.name.endswith(" stack")
        return self.title if plain else f"{self.title}, {section.name}"
