"""Tells the kinds of data apart, and writes those in memory as files that the server reads.

Each writer also returns the flags with which its file must be read.
"""

from __future__ import annotations

import errno
import glob
import json
import os
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._flags import listed
from ._queries import Json

_DEFAULT_NETWORK = "data"


def paths(data: object) -> list[Path] | None:
    """The files and folders that the data names, with patterns expanded. None if it is data in memory."""
    if data is None:
        return []
    if not isinstance(data, str | os.PathLike | list | tuple | set | Iterator):
        return None
    names = listed(data)
    if not names:
        raise ValueError("the list of files is empty")
    if not all(isinstance(name, str | os.PathLike) for name in names):
        raise TypeError("a list must hold paths; make numbers one array, or join DataFrames with pandas.concat")
    found: list[Path] = []
    for name in map(os.path.expanduser, names):
        matches = [name] if os.path.exists(name) else sorted(glob.glob(name))
        if not matches:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name)
        found += map(Path, matches)
    return found


def for_open(data: object, folder: Path, flags: Mapping[str, Any]) -> tuple[list[Path], Json]:
    """The files, and the flags that they add to the user's or take the place of."""
    if isinstance(data, np.ndarray):
        return [_write_array(data, folder)], _clock(flags)
    # These need pandas, which is there if the data is one of its objects or of xarray's.
    _require_labelled(data)
    from . import _cubes, _tables

    cube = _cubes.of(data, flags)
    if cube is None:
        file = _data_file(folder, "csv")
        return [file], _tables.write(data, file, flags, None)
    network = flags.get("network") or _DEFAULT_NETWORK
    implied: Json = {"time": None, "values": None, "network": network}
    # Without a definition, the reader would sort the labels and call the last mode "feature".
    definition = folder / "modes.jsonl"
    if flags.get("definition") is None and flags.get("from_savepoint") is None:
        definition.write_text(json.dumps({"network": network, "modes": cube.modes()}) + "\n")
        implied["scale"] = flags.get("scale") or "standard"
    own = [definition] if definition.exists() else []
    if cube.times is None:
        return [_write_array(cube.values, folder)], implied | _clock(flags) | (
            {"definition": definition} if own else {}
        )
    file = _data_file(folder, "csv")
    zone = cube.write(file, flags.get("zone"), long=False)
    return [file, *own], implied | {"zone": zone}


def for_send(data: object, folder: Path, flags: Mapping[str, Any], status: Json | None) -> tuple[Path, Json]:
    """The file, and all the parameters of its upload. `status` is that of the network, if it exists."""
    definition = None if status is None else status["definition"]
    if not isinstance(data, np.ndarray):
        _require_labelled(data)
        from . import _cubes, _tables

        file = _data_file(folder, "csv")
        cube = _cubes.of(data, flags)
        if cube is None:
            return file, {**flags, **_tables.write(data, file, flags, definition)}
        if cube.times is not None:
            return file, {**flags, **cube.write_upload(file, flags.get("zone"), definition)}
        data = cube.values if definition is None else cube.values_in_order_of(definition)
    clock = (
        _clock(flags)
        if status is None
        else {"start": status.get("to") if flags.get("start") is None else flags["start"]}
    )
    return _write_array(data, folder), {**flags, **clock}


def _clock(flags: Mapping[str, Any]) -> Json:
    """The flags that give times to a new network's array. A start that has a zone gives it to the network."""
    start = flags.get("start")
    return {"step": flags.get("step"), "start": start, "zone": flags.get("zone") or getattr(start, "tzinfo", None)}


def _require_labelled(data: object) -> None:
    kinds = {"pandas": ("DataFrame", "Series"), "xarray": ("DataArray", "Dataset")}
    for library, names in kinds.items():
        if library in sys.modules and isinstance(data, tuple(getattr(sys.modules[library], name) for name in names)):
            return
    kind = f"{type(data).__module__}.{type(data).__qualname__}".removeprefix("builtins.")
    raise TypeError(f"the data must be a pandas DataFrame, an xarray DataArray, a NumPy array or paths, not {kind}")


def _data_file(folder: Path, extension: str) -> Path:
    """The server names a network after its first file."""
    return folder / f"{_DEFAULT_NETWORK}.{extension}"


def _write_array(array: np.ndarray[Any, Any], folder: Path) -> Path:
    if array.dtype.kind not in "fiub":
        raise TypeError(f"an array must hold real numbers, with NaN for a missing one, not {array.dtype}")
    if array.ndim < 2 or array.size == 0:
        raise ValueError(f"an array needs a time axis, another axis and some cells, but its shape is {array.shape}")
    if isinstance(array, np.ma.MaskedArray):
        array = np.ma.filled(array.astype(np.float64), np.nan)
    file = _data_file(folder, "npy")
    np.save(file, array if array.dtype in (np.float32, np.float64) else array.astype(np.float64))
    return file
