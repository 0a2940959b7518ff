"""What tells one Raylith from another. Its version number stays the same between releases."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from .... import core, resources


@cache
def code_identity() -> str:
    """The version and a digest of the engine's source, as in "0.1.0+3fa4c1d2e5b6"."""
    digest = hashlib.sha256()
    for package, pattern in ((core, "*.py"), (resources, "*.toml")):
        folder = Path(package.__path__[0])
        for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob(pattern)):
            # A checkout on Windows may have other line ends.
            digest.update(name.encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"{version('raylith')}+{digest.hexdigest()[:12]}"
