"""The wheel holds the whole product, and runs away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = ("rdm_symbolic", "templates", "chapters")


def test_the_wheel_writes_a_pdf_without_tex(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for name in SHIPPED:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, source)
    expected = {path.name for name in SHIPPED for path in (source / name).rglob("*") if path.is_file()}
    modules = len(list((source / "rdm_symbolic").rglob("*.py")))
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation"],
        cwd=source,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        wheel.extractall(installed)
        assert expected <= {Path(name).name for name in wheel.namelist()}
        assert sum(name.endswith(".py") for name in wheel.namelist()) == modules
    command = [sys.executable, "-m", "rdm_symbolic", "solve", "beam-traction-bar", "-o", "out.pdf"]
    subprocess.run(command, cwd=installed, env=os.environ | {"PATH": ""}, check=True)
    assert (installed / "out.pdf").read_bytes().startswith(b"%PDF")
