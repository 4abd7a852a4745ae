"""Starts and stops the private server of `tucket.open`."""

from __future__ import annotations

import collections
import contextlib
import os
import re
import secrets
import shlex
import shutil
import signal
import subprocess
import tempfile
import threading
import weakref
from pathlib import Path
from typing import IO

from ._errors import TucketError
from ._http import Endpoint

_STOP_SECONDS = 30
_READY = re.compile(r"ready; open (\S+)")

_running: weakref.WeakSet[PrivateServer] = weakref.WeakSet()


def find_command(command: str | os.PathLike[str] | None) -> str:
    if os.name != "posix":
        raise TucketError("tucket.open needs Linux, macOS or WSL; here, use tucket.connect")
    name = os.path.expanduser(command or os.environ.get("TUCKET_COMMAND") or "tucket")
    found = shutil.which(name)
    if found is None:
        cause = "is not an executable file" if os.sep in name else "is not on the PATH"
        raise TucketError(
            f"the command {name!r} {cause}; add Tucket's bin folder to the PATH,"
            " or name its bin/tucket with command= or the variable TUCKET_COMMAND"
        )
    return os.path.abspath(found)


class PrivateServer:
    """A temporary folder, and later a server. _supervisor.sh ends both, even if Python is killed."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="tucket-python-"))
        self._token = secrets.token_hex(24)
        # In a session of its own, the server gets no Ctrl-C that is meant for Python.
        self._supervisor = subprocess.Popen(
            ["/bin/sh", Path(__file__).with_name("_supervisor.sh"), self.folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            bufsize=0,
            env=self._environment(),
            start_new_session=True,
        )
        assert self._supervisor.stdin is not None and self._supervisor.stdout is not None
        self._requests = self._supervisor.stdin
        self._log = _Log(self._supervisor.stdout)
        self.stop = weakref.finalize(self, _stop, self._supervisor, self._requests, self.folder)
        _running.add(self)

    def _environment(self) -> dict[str, str]:
        options = os.environ.get("TUCKET_JAVA_OPTS", "")
        # Java's own files then go with the folder, even after a crash. The launcher splits these options at spaces.
        if re.fullmatch(r"[\w/.+-]+", str(self.folder)):
            options = f"-Djava.io.tmpdir={self.folder} {options}"
        return os.environ | {"TUCKET_TOKEN": self._token, "TUCKET_JAVA_OPTS": options}

    def start(self, command: list[str]) -> Endpoint:
        """Returns once the server has read its input."""
        (self.folder / "command").write_bytes(os.fsencode(f"exec {shlex.join(command)}\n"))
        self._requests.write(b"start\n")
        self._log.ready_or_ended.wait()
        if self._log.url is None:
            raise TucketError(self._log.cause())
        return Endpoint(self._log.url, self._token)

    def failure(self) -> TucketError | None:
        """Why the server has ended, if it has."""
        # A dying server's connections close a moment before its output does.
        if not self._log.ended.wait(0.5):
            return None
        return TucketError(f"the private server has stopped; open the data again. {self._log.cause()}")

    def _disown(self) -> None:
        self.stop.detach()
        self._requests.close()


class _Log:
    """Reads the server's messages as they come, since a full pipe would block it."""

    def __init__(self, output: IO[bytes]) -> None:
        self.url: str | None = None
        self.ready_or_ended = threading.Event()
        self.ended = threading.Event()
        self._lines: collections.deque[str] = collections.deque(maxlen=200)
        threading.Thread(target=self._read, args=(output,), name="tucket-log", daemon=True).start()

    def _read(self, output: IO[bytes]) -> None:
        with output:
            for raw in output:
                line = raw.decode(errors="replace").rstrip()
                self._lines.append(line)
                if self.url is None and (ready := _READY.fullmatch(line)):
                    self.url = ready[1]
                    self.ready_or_ended.set()
        self.ended.set()
        self.ready_or_ended.set()

    def cause(self) -> str:
        lines = [line for line in self._lines if not line.startswith(("tucket: building;", "warning: uploads are"))]
        starts = [at for at, line in enumerate(lines) if line.startswith("tucket: ")]
        if starts:
            return "\n".join(lines[starts[-1] :][:20]).removeprefix("tucket: ")
        return "The server ended without naming a cause, as when it is killed. Its last lines were:\n" + "\n".join(
            lines[-10:]
        )


def _stop(supervisor: subprocess.Popen[bytes], requests: IO[bytes], folder: Path) -> None:
    with requests, contextlib.suppress(BrokenPipeError):
        requests.write(b"stop\n")
    with contextlib.suppress(subprocess.TimeoutExpired):
        if supervisor.wait(_STOP_SECONDS) == 0:
            return
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(supervisor.pid, signal.SIGKILL)
    supervisor.wait()
    shutil.rmtree(folder, ignore_errors=True)


def _disown_all() -> None:
    """A forked child may use its parent's servers, but must neither stop them nor keep them alive."""
    for server in _running:
        server._disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
