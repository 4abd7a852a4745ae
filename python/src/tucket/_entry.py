"""The two ways to get a client."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from . import _flags, _inputs
from ._client import Client
from ._errors import TucketError
from ._http import Endpoint
from ._records import read_account
from ._server import PrivateServer, find_command

_MOST_UPLOAD_BYTES = 256 << 20
_OWN_FLAGS = ("host", "bind", "token", "tls", "writable")


def connect(
    url: str, token: str | None = None, *, ca_file: str | os.PathLike[str] | None = None, timeout: float | None = None
) -> Client:
    """A client of a running `tucket serve`. It sends nothing until you use it.

    `ca_file` holds the PEM certificates to trust for https, in place of the system's. `timeout` is the most seconds
    for which the server may stay silent.
    """
    return Client(Endpoint(url, token, ca_file, timeout))


def open(
    data: object = None, network: str | None = None, *, command: str | os.PathLike[str] | None = None, **flags: Any
) -> Client:
    """Starts a private server on a DataFrame, a DataArray, a Dataset, an array, a path or a list of paths.

    Other keyword arguments are flags of `tucket serve`, such as `ranks=(10, 5, 4)` or `date_order="dmy"`. `command`
    names the program, which by default is $TUCKET_COMMAND or else `tucket` on the PATH.

    The server stops when the client is closed or collected, and when Python ends in any way.
    """
    for name in flags:
        if name.partition("_")[0] in _OWN_FLAGS:
            raise TypeError(f"a private server takes no {name}; run tucket serve yourself, and use tucket.connect")
    paths = _inputs.paths(data)
    serve = [find_command(command), "serve", "--writable", "--port=0", "--warm-up=0s"]
    flags = {"network": network} | flags
    server = PrivateServer()
    try:
        if paths is not None:
            return _start(server, serve, flags, paths)
        folder = server.folder / "input"
        folder.mkdir()
        files, implied = _inputs.for_open(data, folder, flags)
        client = _start_with_written(server, serve, flags, files, implied)
        for file in files:
            file.unlink()
        return client
    except BaseException as error:
        server.stop()
        if isinstance(error, TucketError):
            raise TucketError(error.message.replace(f"{server.folder}/input/", ""), error.status) from None
        raise


def _start_with_written(
    server: PrivateServer, serve: list[str], flags: dict[str, Any], files: list[Path], implied: dict[str, Any]
) -> Client:
    """Uploads the data where it can, since a server's flags would hold for later data too, which they may not suit."""
    if len(files) > 1 or "definition" in implied or files[0].stat().st_size > _MOST_UPLOAD_BYTES:
        return _start(server, serve, flags | implied, files)
    client = _start(server, serve, {name: value for name, value in flags.items() if name not in implied}, [])
    client._upload(files[0], implied)
    return client


def _start(server: PrivateServer, serve: list[str], flags: dict[str, Any], files: list[Path]) -> Client:
    client = Client(server.start([*serve, *_flags.arguments(flags), *map(os.path.abspath, files)]), server)
    for notice in reversed(client._call("/v1/notices")):
        read_account(notice)
    return client
