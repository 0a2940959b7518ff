"""A user who does things at random in the real window, with the real background runner.

    python tests/views/random_user FOLDER SEED ACTIONS FILE...

Each FILE, or "empty" for no project, gets ACTIONS actions. Everything is written inside FOLDER, which also
takes a list of the actions. The seed fixes the choices, but not when results arrive between them.
Exits with 1 after an exception, a hang or a leaked thread.
"""

import argparse
import os
import random
import sys
from pathlib import Path


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("seed", type=int)
    parser.add_argument("actions", type=int)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--patience", type=float, default=1, help="the longest wait for a result, in seconds")
    options = parser.parse_args()
    folder = options.folder.resolve()
    files = [None if name == "empty" else Path(name).resolve() for name in options.files]
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    os.environ["RAYLITH_HOME"] = str(folder / "home")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

    from moves import MOVES
    from user import User

    user = User(folder, files, random.Random(options.seed), options.patience)
    for file in files:
        user.begin(file)
        for move in user.dice.choices(list(MOVES), list(MOVES.values()), k=options.actions):
            user.act(move)
    user.leave()
    print(f"{user.count} actions, {len(user.watch.faults)} faults")
    return 1 if user.watch.faults else 0


if __name__ == "__main__":
    sys.exit(main())
