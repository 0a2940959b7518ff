"""Raylith in a process of its own, from this checkout or from an earlier commit."""

import io
import os
import resource
import subprocess
import sys
import tarfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Finished:
    """Seconds on the clock and of the processor, and what was printed."""

    clock: float
    processor: float
    output: str


def checked_out(commit: str, folder: Path) -> Path:
    """A commit's files, in a folder that is named as the package is."""
    archive = subprocess.run(["git", "-C", HERE, "archive", commit], stdout=subprocess.PIPE, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "raylith", filter="data")
    return folder / "raylith"


def python(code: str, *arguments: object, checkout: Path = HERE) -> Finished:
    """The code can import that checkout's `raylith`, and its benchmarks."""
    environment = dict(os.environ)
    if checkout != HERE:
        environment |= {"PYTHONPATH": str(checkout.parent), "RAYLITH_HOME": str(checkout.parent / "home")}
    command, before = [sys.executable, "-c", code, *map(str, arguments)], _children()
    begin = time.perf_counter()
    done = subprocess.run(
        command, env=environment, cwd=checkout / "benchmarks", capture_output=True, text=True
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Finished(time.perf_counter() - begin, _children() - before, done.stdout)


def raylith(*arguments: object, checkout: Path = HERE) -> Finished:
    return python("from raylith.app.cli import main; raise SystemExit(main())", *arguments, checkout=checkout)


def _children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
