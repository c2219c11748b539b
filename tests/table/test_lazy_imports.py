"""A program that solves arrays does not pay for reading files."""

import subprocess
import sys


def test_importing_tfvs_loads_no_parser():
    script = "import sys, tfvs; tfvs.solve([[0, 1], [0, 0]]); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "tfvs._table" in loaded
    assert not loaded & {"tfvs._input.detect", "tfvs._input.layouts", "csv", "pandas", "pyarrow"}
