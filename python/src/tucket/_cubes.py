"""Writes data that has an axis for each mode: a DataArray, a Dataset, or a DataFrame whose columns are labels."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _csv
from ._flags import listed
from ._queries import Json


@dataclass(frozen=True)
class Cube:
    """`values` has time first, and then an axis for each entry of `labels`. With no clock, `times` is None."""

    times: pd.Series[Any] | None
    labels: dict[str, list[str]]
    values: np.ndarray[Any, Any]

    def modes(self) -> list[Json]:
        return [{"name": name, "labels": labels} for name, labels in self.labels.items()]

    def write(self, file: Path, zone: Any, long: bool, definition: Json | None = None) -> Any:
        """Writes a column for each label of the last mode, or if `long`, one of values. Returns the zone to name."""
        assert self.times is not None
        modes = list(self.labels.items())
        outer, columns = (modes, ["value"]) if long else (modes[:-1], modes[-1][1])
        header = ["time", *(name for name, _labels in outer), *columns]
        _require_distinct(header, "the time, a mode or a feature")
        _csv.write(
            file, header, self._chunks(_csv.cells(self.times), [labels for _name, labels in outer], len(columns))
        )
        return _csv.zone_of(self.times, zone, definition)

    def _chunks(self, times: list[str], outer: list[list[str]], width: int) -> Iterator[list[list[str]]]:
        series = ["".join("," + _csv.quoted(label) for label in labels) for labels in itertools.product(*outer)]
        length = max(1, _csv.CHUNK_CELLS // (len(series) * width))
        for start in range(0, len(times), length):
            keys = [time + labels for time in times[start : start + length] for labels in series]
            yield [keys, *map(_csv.number_cells, self.values[start : start + length].reshape(-1, width).T)]

    def write_upload(self, file: Path, zone: Any, definition: Json | None) -> Json:
        """Returns the upload's parameters. A new network gets the long layout, which names its last mode too."""
        cube = self if definition is None else self._transposed_for(definition)
        zone = cube.write(file, zone, long=definition is None, definition=definition)
        by, values = (list(cube.labels), "value") if definition is None else (list(cube.labels)[:-1], None)
        return {**_csv.FORMAT, "time": "time", "by": by, "values": values, "zone": zone}

    def values_in_order_of(self, definition: Json) -> np.ndarray[Any, Any]:
        """Slices with no time travel without labels, so their rows must be the network's."""
        cube = self._transposed_for(definition)
        values = cube.values
        for axis, (mode, labels) in enumerate(zip(definition["modes"], cube.labels.values(), strict=False), start=1):
            wanted = mode.get("labels") or labels
            if set(wanted) != set(labels):
                raise ValueError(
                    f"data with no times must have the network's labels of {mode['name']!r}, and no others"
                )
            values = values.take(pd.Index(labels).get_indexer(pd.Index(wanted)), axis)
        return values

    def _transposed_for(self, definition: Json) -> Cube:
        """Axes go to the modes of their names, and the others keep their order."""
        modes = [mode["name"] for mode in definition["modes"]]
        names = list(self.labels)
        if len(names) != len(modes):
            raise ValueError(f"the network has the modes {modes} after time, and the data has {names}")
        others = (name for name in names if name not in modes)
        order = [mode if mode in names else next(others) for mode in modes]
        values = self.values.transpose(0, *(1 + names.index(name) for name in order))
        return Cube(self.times, {name: self.labels[name] for name in order}, values)


def of(data: Any, flags: Mapping[str, Any]) -> Cube | None:
    """The data as a cube, or None if it is a table of rows. `time` and `values` choose the time and the features."""
    if isinstance(data, pd.Series):
        return None
    if isinstance(data, pd.DataFrame):
        if data.index.nlevels > 1 or not (data.columns.nlevels > 1 or _is_pivoted(data, flags)):
            return None
        cube = _of_frame(data, flags.get("time"))
    else:
        cube = _of_xarray(data, flags.get("time"), flags.get("values"))
    if flags.get("by") is not None:
        raise TypeError("by is for a table of rows; this data has an axis for each mode already")
    if cube.values.size == 0:
        raise ValueError(f"the data is empty: its shape is {cube.values.shape}")
    if flags.get("values") is None:
        return cube
    mode, features = list(cube.labels.items())[-1]
    chosen = _labels(listed(flags["values"]), "values")
    if unknown := [name for name in chosen if name not in features]:
        raise ValueError(f"values names {unknown[0]!r}, which is no label of the last mode, {mode!r}")
    return Cube(cube.times, cube.labels | {mode: chosen}, cube.values[..., [features.index(name) for name in chosen]])


def _is_pivoted(frame: pd.DataFrame, flags: Mapping[str, Any]) -> bool:
    """Whether the columns are the labels of a named mode, as pivot and unstack leave them."""
    if frame.columns.name is None or any(flags.get(name) is not None for name in ("by", "features", "time_columns")):
        return False
    return _csv.holds_times(frame.index) and all(_csv.is_numeric(column) for _name, column in frame.items())


def _of_frame(frame: pd.DataFrame, time: object) -> Cube:
    if not _csv.holds_times(frame.index):
        columns = [name for name, column in frame.items() if _csv.holds_times(column)]
        if time is not None or len(columns) == 1:
            column: Any = columns[0] if time is None else time
            frame = frame.drop(columns=[column]).set_axis(pd.Index(frame[column]))
    codes, distinct = zip(
        *(pd.factorize(frame.columns.get_level_values(at)) for at in range(frame.columns.nlevels)), strict=True
    )
    if frame.columns.has_duplicates or any((each < 0).any() for each in codes):
        raise ValueError("the DataFrame has a column twice, or one with a missing label; rename or drop it")
    if texts := [name for name, column in frame.items() if not _csv.is_numeric(column)]:
        raise TypeError(f"under several levels of columns, each must hold numbers, and {texts[0]!r} does not")
    values = np.full((len(frame), *map(len, distinct)), np.nan)
    values[(slice(None), *codes)] = frame.to_numpy(dtype=np.float64, na_value=np.nan)
    defaults = [*(f"mode{at}" for at in range(1, len(codes))), "feature"]
    names = [str(name or default) for name, default in zip(frame.columns.names, defaults, strict=True)]
    # pivot puts the names of the value columns in an unnamed level above the stations, but features come last.
    if frame.columns.names[0] is None and frame.columns.names[-1] is not None:
        names, distinct, values = [*names[1:], "feature"], (*distinct[1:], distinct[0]), np.moveaxis(values, 1, -1)
    return _cube(frame.index, names, [list(labels) for labels in distinct], values)


def _of_xarray(data: Any, time: object, features: Any) -> Cube:
    if hasattr(data, "data_vars"):
        data = _stacked(data, features)
    if data.dtype.kind not in "fiub":
        raise TypeError(f"a DataArray must hold real numbers, with NaN for a missing one, not {data.dtype}")
    if data.ndim == 1:
        data = data.expand_dims(feature=[data.name or "value"], axis=1)
    dimension, times = _time_axis(data, time)
    data = data.transpose(dimension, ...)
    labels = [list(data.get_index(name)) for name in data.dims[1:]]
    return _cube(times, [str(name) for name in data.dims[1:]], labels, np.asarray(data, dtype=np.float64))


def _stacked(dataset: Any, features: Any) -> Any:
    """A Dataset's variables as the last mode."""
    names = list(dataset.data_vars if features is None else listed(features))
    if not names or not all(name in dataset.data_vars for name in names):
        raise ValueError(f"values must name some of the Dataset's variables, which are {list(dataset.data_vars)}")
    dimensions = {dimension for name in names for dimension in dataset[name].dims}
    for name in names:
        if set(dataset[name].dims) != dimensions or dataset[name].dtype.kind not in "fiub":
            raise ValueError(
                f"the variable {name!r} does not hold numbers for all of the dimensions; choose with values="
            )
    return dataset[names].to_array("feature").transpose(..., "feature")


def _time_axis(array: Any, time: object) -> tuple[Any, pd.Index[Any]]:
    """The dimension of time and its coordinate, which need not have the dimension's name."""
    axes = {name: (name, array.get_index(name)) for name in array.dims}
    axes |= {name: (each.dims[0], each.to_index()) for name, each in array.coords.items() if each.ndim == 1}
    timed = [name for name, (_dimension, index) in axes.items() if _csv.holds_times(index)]
    timed = [name for name in timed if name in array.dims] or timed
    name = time if time is not None else timed[0] if len(timed) == 1 else "time"
    if name not in axes:
        raise ValueError(f"say which of the dimensions {list(array.dims)} is the time, with time=")
    return axes[name]


def _cube(times: pd.Index[Any], names: list[str], labels: list[list[Any]], values: np.ndarray[Any, Any]) -> Cube:
    _require_distinct(["time", *names], "a mode")
    is_numbered = times.dtype.kind in "iuf"
    if is_numbered and not times.is_monotonic_increasing:
        values = values[times.argsort()]
    by_mode = {name: _labels(each, name) for name, each in zip(names, labels, strict=True)}
    return Cube(None if is_numbered else pd.Series(times), by_mode, values)


def _labels(values: list[Any], mode: str) -> list[str]:
    """Spaces at the ends are dropped, as the reader drops them."""
    labels = [(value.decode() if isinstance(value, bytes) else str(value)).strip() for value in values]
    _require_distinct(labels, f"a label of {mode!r}")
    return labels


def _require_distinct(names: list[str], what: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{name!r} is used twice as {what}; rename or drop one")
