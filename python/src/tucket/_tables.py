"""Writes a DataFrame whose rows are readings. The reader works out whatever the frame's index and types leave open."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _csv
from ._flags import listed
from ._queries import Json

# A column is a label only if it multiplies the number of distinct rows by this much, as in the server's reader.
_LABEL_GAIN = 1.2


def write(data: Any, file: Path, flags: Mapping[str, Any], definition: Json | None) -> Json:
    """Returns the flags that the file needs. `definition` is that of the network, if it exists."""
    if isinstance(data, pd.Series):
        data = data.to_frame("value" if data.name is None else data.name)
    if data.empty:
        raise ValueError(f"the DataFrame is empty: it has {len(data)} rows and {len(data.columns)} columns")
    levels = _index_columns(data)
    table = pd.DataFrame(levels | _columns(data))
    rows = max(1, _csv.CHUNK_CELLS // len(table.columns))
    chunks = (table.iloc[start : start + rows] for start in range(0, len(table), rows))
    _csv.write(file, list(table.columns), ([_csv.cells(chunk[name]) for name in table.columns] for chunk in chunks))

    implied: Json = dict(_csv.FORMAT)
    times = [name for name in table.columns if _csv.holds_times(table[name])]
    if flags.get("time") is not None:
        time = [str(name) for name in listed(flags["time"])]
    else:
        time = [name for name in times if name in levels] or times
        # A column of days may have a column of hours beside it, which the reader finds.
        if len(time) == 1 and (time[0] in levels or _has_times_of_day(table[time[0]])):
            implied["time"] = time
    if time and time[0] in times:
        implied["zone"] = _csv.zone_of(table[time[0]], flags.get("zone"), definition)
    labels_are_named = any(flags.get(name) is not None for name in ("by", "features", "definition"))
    if time and set(time) <= set(table.columns) and not labels_are_named:
        keys = time + ([str(flags["network_column"])] if flags.get("network_column") else [])
        implied["by"] = _label_columns(table, keys, [name for name in levels if name not in keys], definition)
    return {name: value for name, value in implied.items() if value is not None}


def _columns(frame: pd.DataFrame) -> dict[str, pd.Series[Any]]:
    columns = {}
    for label, column in frame.items():
        name = _name(label)
        if name in columns:
            raise ValueError(f"two columns are named {name!r}; rename or drop one")
        if column.dtype.kind == "c":
            raise TypeError(f"the column {name!r} holds complex numbers")
        columns[name] = column.reset_index(drop=True)
    return columns


def _name(label: object) -> str:
    return " ".join(str(part) for part in label if part != "") if isinstance(label, tuple) else str(label)


def _index_columns(frame: pd.DataFrame) -> dict[str, pd.Series[Any]]:
    """The levels of the index, without row numbers and without those that are columns too."""
    columns: dict[str, pd.Series[Any]] = {}
    taken = set(map(_name, frame.columns))
    levels = [frame.index.get_level_values(at) for at in range(frame.index.nlevels)]
    has_times = any(map(_csv.holds_times, levels))
    for at, level in enumerate(levels):
        if level.name is not None:
            name = str(level.name)
        elif level.dtype.kind in "iu" and (len(levels) == 1 or not has_times):
            continue
        elif _csv.holds_times(level):
            name = "time" if "time" not in taken else "index time"
        else:
            name = f"level_{at}"
        if name not in taken:
            columns[name] = pd.Series(level)
    return columns


def _has_times_of_day(column: pd.Series[Any]) -> bool:
    return column.dtype.kind == "M" and bool((column.dt.hour.dropna() != 0).any())


def _label_columns(
    table: pd.DataFrame, keys: list[str], levels: list[str], definition: Json | None
) -> list[str] | None:
    """The columns that label the rows, where the frame shows more of that than its CSV does. Otherwise None.

    The CSV does not show what was in the index, or that "17" was text.
    """
    if definition is not None:
        modes = [mode["name"] for mode in definition["modes"]]
        if set(modes[:-1]) <= set(table.columns):
            return None
    chosen = list(levels)
    texts = [name for name in table.columns if name not in keys + levels and _could_label(table[name])]
    while (name := _next_label(table, keys, chosen, texts)) is not None:
        chosen.append(name)
    is_hidden = levels or any(_looks_numeric(table[name]) for name in chosen)
    # If many rows still share their time and labels, a column of numbers must be a label, which the reader looks for.
    is_complete = _LABEL_GAIN * _distinct(table, keys + chosen) > len(table)
    return chosen if is_hidden and is_complete else None


def _could_label(column: pd.Series[Any]) -> bool:
    is_text = isinstance(column.dtype, pd.CategoricalDtype) or pd.api.types.infer_dtype(column) == "string"
    return is_text and not _csv.holds_times(column)


def _next_label(table: pd.DataFrame, keys: list[str], chosen: list[str], texts: list[str]) -> str | None:
    """Of the columns that tell the rows of one time apart, the one whose series have the most rows.

    A column that only changes over time, such as the wind's direction, would make series that are mostly gaps.
    """
    before = _distinct(table, keys + chosen)
    if _LABEL_GAIN * before > len(table):
        return None
    after = {name: _distinct(table, [*keys, *chosen, name]) for name in texts if name not in chosen}
    useful = [name for name, count in after.items() if count >= _LABEL_GAIN * before]
    return max(useful, key=lambda name: after[name] / _distinct(table, [*chosen, name]), default=None)


def _distinct(table: pd.DataFrame, names: list[str]) -> int:
    return len(table) - int(table.duplicated(names).sum())


def _looks_numeric(column: pd.Series[Any]) -> bool:
    return bool(pd.to_numeric(pd.Series(column.unique()).astype(str), errors="coerce").notna().any())
