import itertools
import os
from pathlib import Path

import pytest

import tucket
from samples import ROOT, city

_numbers = itertools.count()


@pytest.fixture(scope="session", autouse=True)
def command_on_path():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", f"{ROOT / 'bin'}{os.pathsep}{os.environ['PATH']}")
        patch.delenv("TUCKET_COMMAND", raising=False)
        yield


@pytest.fixture(scope="session")
def local(command_on_path):
    """One server for most tests, since a start takes seconds. Each test that writes has a network of its own."""
    with tucket.open(city(), network="city") as client:
        yield client


@pytest.fixture
def name():
    return f"network{next(_numbers)}"


@pytest.fixture(scope="session")
def beijing():
    folder = Path(os.environ.get("TUCKET_DATA") or ROOT.parent / "shared" / "data") / "beijing"
    if not folder.is_dir():
        pytest.skip("there is no real data; name its folder with TUCKET_DATA")
    return folder.resolve()
