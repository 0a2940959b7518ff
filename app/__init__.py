"""Entry points: command line, start-up, wiring and crash log."""

import os

# Raylith shares out its own work among the cores. The linear algebra library's threads would spin against
# those, on matrices too small to gain from them. This must be set before numpy is imported.
for _library in ("OPENBLAS", "MKL", "OMP"):
    os.environ.setdefault(f"{_library}_NUM_THREADS", "1")
