"""What a user gets from `pip install`."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
INSTALLED_AS = {"compliant": "compliant", "geometry": "compliant/geometry"}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the checkout, with packages that no list could name and folders that must stay out."""
    copy = tmp_path_factory.mktemp("source")
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    for name in (*INSTALLED_AS, "scripts", "studies", "tests"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in INSTALLED_AS:
        (copy / name / "_added").mkdir()
        (copy / name / "_added" / "__init__.py").touch()
    return copy


def test_the_wheel_holds_every_source_file_and_only_the_one_package(source, tmp_path):
    expected = {
        f"{target}/{path.relative_to(source / folder).as_posix()}"
        for folder, target in INSTALLED_AS.items()
        for path in (source / folder).rglob("*.py")
    }
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", tmp_path, source]
    subprocess.run(command, check=True)

    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert {name for name in names if name.endswith(".py")} == expected
    assert "compliant/py.typed" in names
    assert all(name.startswith("compliant/") for name in names)
