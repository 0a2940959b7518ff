import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

from raylith.core.api import Recipe, generate_line, write_synthetic

ARCHITECTURE = Path(__file__).resolve().parents[3] / "docs" / "architecture.md"
SCRIPT = """
import sys
import raylith.core.methods
raylith.core.methods.__path__.append(sys.argv[1])
from raylith.app.cli import main
sys.exit(main(["run", sys.argv[2], "--out", sys.argv[3]]))
"""


def test_the_architecture_pages_method_needs_nothing_but_its_folder(tmp_path):
    folder = tmp_path / "methods" / "envelope"
    folder.mkdir(parents=True)
    (folder / "__init__.py").write_text(
        re.search(r"```py\n(.*?)```", ARCHITECTURE.read_text("utf-8"), re.S)[1], "utf-8"
    )
    write_synthetic(generate_line(Recipe(positions=12)), tmp_path)
    survey, results = tmp_path / "envelope.toml", tmp_path / "results"
    survey.write_text(
        '[[seismic]]\npath = "pp_gathers.sgy"\nkind = "offset-gathers"\n[envelope]\nsmoothing_ms = 40\n'
    )

    subprocess.run([sys.executable, "-c", SCRIPT, folder.parent, survey, results], check=True)

    assert json.loads((results / "report.json").read_text())["envelope"]["peak"] > 0
    assert (results / "envelope.sgy").exists()
    saved = json.loads((results / "project.raylith").read_text())["settings"]
    assert np.isclose(saved["envelope"]["smoothing"], 0.04)
