"""Installs the package as a user does, and runs the first example of docs/python.md outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from samples import ROOT

PAGE = (ROOT / "docs" / "python.md").read_text()
EXAMPLE, OUTPUT = (re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1] for kind in ("python", "text"))


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(checkout):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", checkout / "python")
    (file,) = (checkout / "python" / "dist").iterdir()
    with zipfile.ZipFile(file) as archive:
        assert {"py.typed", "LICENSE"} <= {name.rpartition("/")[2] for name in archive.namelist()}
    return file


def git_url(checkout):
    git = ["git", "-C", checkout, "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for step in (["init"], ["add", "."], ["commit", "-m", "The package"]):
        run(*git, *step)
    return f"git+{checkout.as_uri()}#subdirectory=python"


def test_example_is_short():
    assert len(EXAMPLE.splitlines()) <= 10


@pytest.mark.parametrize("source", [wheel, git_url])
def test_install_runs_the_case_study(source, beijing, tmp_path):
    # A copy has the changes that are not committed yet, and keeps the build's files out of the checkout.
    checkout, work, temporary = tmp_path / "checkout", tmp_path / "work", tmp_path / "temporary"
    shutil.copytree(ROOT / "python", checkout / "python", ignore=shutil.ignore_patterns("build", "dist", ".*", "__py*"))
    run(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", tmp_path / "venv")
    python = tmp_path / "venv" / "bin" / "python"
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir", source(checkout))
    shutil.rmtree(checkout)
    work.mkdir()
    temporary.mkdir()
    (work / "beijing").symlink_to(beijing)
    assert run(python, "-I", "-c", "import tucket; print(tucket.__file__)").startswith(str(tmp_path / "venv"))
    assert run(python, "-I", "-c", EXAMPLE, cwd=work, env=os.environ | {"TMPDIR": str(temporary)}) == OUTPUT
    assert list(temporary.iterdir()) == []
