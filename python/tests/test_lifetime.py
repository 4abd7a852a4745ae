"""A private server must outlive all but its Python, and nothing may be left after that."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import tucket
from samples import wait_until


def command_lines_naming(text):
    lines = subprocess.run(["ps", "-Aww", "-o", "args="], capture_output=True, text=True, check=True).stdout
    return [line for line in lines.splitlines() if str(text) in line]


def test_numpy_alone_survives_a_thread_a_fork_and_ctrl_c_but_not_sigkill(tmp_path):
    libraries, temporary = tmp_path / "libraries", tmp_path / "temporary"
    libraries.mkdir()
    temporary.mkdir()
    for folder in (*Path(np.__file__).parents[1].glob("numpy*"), Path(tucket.__file__).parent):
        (libraries / folder.name).symlink_to(folder)
    with subprocess.Popen(
        [sys.executable, "-S", Path(__file__).with_name("numpy_alone.py")],
        env=os.environ | {"PYTHONPATH": str(libraries), "TMPDIR": str(temporary)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as session:
        try:
            for library in ("xarray", "tensorly", "pandas"):
                assert session.stdout.readline().endswith(f"pip install {library}\n")
            url = session.stdout.readline().strip()
            # A terminal and a notebook both signal the whole group.
            os.killpg(session.pid, signal.SIGINT)
            assert session.stdout.readline() == "OK\n"
            assert any(" serve " in line for line in command_lines_naming(temporary))
        finally:
            session.kill()
    wait_until(lambda: not command_lines_naming(temporary))
    assert list(temporary.iterdir()) == []
    with pytest.raises(tucket.TucketError, match="no answer from"):
        tucket.connect(url).networks()


def test_token_is_on_no_command_line(local):
    assert command_lines_naming("io.tucket.cli.Tucket serve")
    assert command_lines_naming(local._endpoint._token) == []
