"""Writes pandas columns as CSV that leaves the reader nothing to guess."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _times

FORMAT = {"encoding": "UTF-8", "separator": ",", "decimal": ".", "skip_rows": 0}
CHUNK_CELLS = 1 << 20


def write(file: Path, header: list[str], chunks: Iterable[list[list[str]]]) -> None:
    """Each chunk holds some rows, as the cells of each column."""
    with file.open("w", encoding="utf-8", newline="") as out:
        out.write(",".join(map(quoted, header)) + "\n")
        for columns in chunks:
            out.write("".join([",".join(row) + "\n" for row in zip(*columns, strict=True)]))


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def cells(column: pd.Series[Any]) -> list[str]:
    if is_numeric(column) and column.dtype.kind == "f":
        return number_cells(column.to_numpy(dtype=np.float64, na_value=np.nan))
    # Times and labels repeat, so each is spelled only once. A missing one has the code -1.
    codes, distinct = pd.factorize(column)
    spelled: list[str] = np.array([*map(_cell, distinct), ""], dtype=object)[codes].tolist()
    return spelled


def number_cells(numbers: np.ndarray[Any, Any]) -> list[str]:
    """repr gives the shortest text that reads back as the same number."""
    return ["" if math.isnan(number) else repr(number) for number in numbers.tolist()]


def _cell(value: object) -> str:
    if isinstance(value, pd.Period):
        value = value.start_time
    if isinstance(value, date | np.datetime64):
        return _times.time_text(value)
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    return str(value) if isinstance(value, int | np.integer) else quoted(str(value))


def is_numeric(column: pd.Series[Any]) -> bool:
    return column.dtype.kind in "fiub"


def holds_times(column: pd.Series[Any] | pd.Index[Any]) -> bool:
    values = column.dtype.categories if isinstance(column.dtype, pd.CategoricalDtype) else column
    return pd.api.types.infer_dtype(values) in ("datetime64", "datetime", "date", "period")


def zone_of(times: pd.Series[Any], given: Any, definition: Mapping[str, Any] | None) -> Any:
    """The zone to name for these times. A new network takes theirs, and one that exists keeps its own."""
    zone = getattr(times.dropna().iloc[0], "tzinfo", None) if times.notna().any() else None
    if given is not None or definition is not None or zone is None:
        return given
    name = _times.zone_name(zone)
    if name is None:
        raise ValueError(f"the times' zone {zone!r} has no name; give one, such as zone='Europe/Berlin'")
    return name
