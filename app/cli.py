"""The `raylith` command. Heavy modules are imported only by the command that needs them."""

import argparse
import gc
import json
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from ..core.errors import RaylithError
from ..core.notices import Severity, split_notes
from ..core.wording import count_of

_BAD_INPUT = 2
_INTERRUPTED = 130
_COMMANDS = ("demo", "run", "inspect")
_EPILOG = """commands:
  raylith demo DIR              write the synthetic demo's files
      [--3d] [--field-like]     as a 3D survey; with the flaws of field gathers
  raylith run FILE --out DIR    run everything that the data allow, without a display
      [--workers N | --scheduler ADDRESS]   on a Dask cluster
  raylith inspect FILE          say what a data file holds and how it is read
"""


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="raylith",
        description="Seismic ray-impedance inversion and joint PP/PS interpretation.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", type=Path, help="a survey file, a saved project or a SEG-Y file")
    parser.add_argument("--version", action="version", version=f"Raylith {version('raylith')}")
    parser.set_defaults(command=_open_window)
    return parser


def _command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="raylith")
    commands = parser.add_subparsers(required=True)
    demo = commands.add_parser(
        "demo", description="Write the synthetic demo's SEG-Y, LAS, horizons and survey.toml."
    )
    demo.add_argument("folder", metavar="DIR", type=Path)
    demo.add_argument(
        "--3d", dest="in_3d", action="store_true", help="a small 3D survey in place of the line"
    )
    demo.add_argument(
        "--field-like", action="store_true", help="with residual moveout, statics, absorption and uneven gain"
    )
    demo.set_defaults(command=_demo)
    run = commands.add_parser("run", description="Run everything that the data allow, without a display.")
    run.add_argument("file", metavar="FILE", type=Path, help="a survey file, a saved project or a SEG-Y file")
    run.add_argument("--out", metavar="DIR", type=Path, required=True, help="the folder for the results")
    run.add_argument("--notes", action="store_true", help="print the notes on encodings, gaps and the like")
    where = run.add_mutually_exclusive_group()
    where.add_argument("--workers", metavar="N", type=int, help="start a Dask cluster of N on this machine")
    where.add_argument("--scheduler", metavar="ADDRESS", help="join a Dask cluster, as tcp://HOST:PORT")
    run.set_defaults(command=_run)
    inspect = commands.add_parser(
        "inspect", description="Say what a data file holds and how Raylith reads it."
    )
    inspect.add_argument("file", metavar="FILE", type=Path)
    inspect.add_argument("--json", action="store_true", help="print JSON in place of text")
    inspect.set_defaults(command=_inspect)
    return parser


def _open_window(arguments: argparse.Namespace) -> int:
    from .display import require_display

    gc.disable()  # Start-up makes no garbage, and the window then collects on its own thread.
    require_display()
    from .start import start

    return start(arguments.file)


def _demo(arguments: argparse.Namespace) -> int:
    from ..core.project_files.demo import write_demo

    survey = write_demo(arguments.folder, arguments.in_3d, arguments.field_like)
    print(f"Wrote the synthetic demo. Open it with: raylith {survey}")
    return 0


def _run(arguments: argparse.Namespace) -> int:
    from .memory import keep_freed_memory, uncollected

    keep_freed_memory()
    with uncollected():
        from ..core.methods.catalogue import all_stages

        all_stages()
    from ..core.project_files.opening import open_project
    from ..core.runs.run import run
    from ..core.runs.streaming.workers import Cluster
    from .progress_lines import progress_lines

    asked = arguments.workers is not None or arguments.scheduler is not None
    cluster = Cluster(arguments.workers, arguments.scheduler) if asked else None
    with progress_lines() as tell:
        report = run(open_project(arguments.file), arguments.out, cluster, tell)
    _print_warnings(report.warnings, arguments.notes)
    print(f"Wrote {', '.join([*report.names, 'the reports'])} and the project to {arguments.out}")
    return 0


def _print_warnings(texts: Sequence[str], with_notes: bool) -> None:
    warnings, notes = split_notes(texts)
    lines = [f"warning: {'[serious] ' * (each.severity is Severity.SERIOUS)}{each}" for each in warnings]
    if with_notes:
        lines += [f"note: {each}" for each in notes]
    elif notes:
        lines.append(f"{count_of(len(notes), 'note')} on the inputs: see the reports, or add --notes")
    for line in lines:
        print(line, file=sys.stderr)


def _inspect(arguments: argparse.Namespace) -> int:
    from ..core.io.inspection import as_text, inspect

    facts = inspect(arguments.file)
    print(json.dumps(facts, indent=1) if arguments.json else as_text(facts))
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        # Messages hold Greek letters and users' names, which a legacy console cannot encode.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    parser = _command_parser() if words and words[0] in _COMMANDS else _window_parser()
    arguments = parser.parse_args(words)
    try:
        return arguments.command(arguments)
    except RaylithError as error:
        print(f"raylith: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
