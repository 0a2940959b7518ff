"""What a reader has to say about a file besides its contents."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..notices import placed


@dataclass
class Notes:
    """Filled by the readers. `inputs` has one description a file, ready for JSON."""

    warnings: list[str] = field(default_factory=list)
    inputs: list[dict[str, Any]] = field(default_factory=list)

    def warn(self, path: Path, text: str) -> None:
        warning = placed(path.name, text)
        if warning not in self.warnings:
            self.warnings.append(warning)

    def describe(self, path: Path, kind: str, **facts: Any) -> None:
        self.inputs.append({"path": str(path), "kind": kind, **facts})
