"""Converts times, durations and zones between Python's types and the server's text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import Any, TypeAlias
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
from numpy.typing import NDArray

from ._errors import warn

Time: TypeAlias = "str | date | np.datetime64"
Duration: TypeAlias = "str | timedelta | np.timedelta64"

_UNITS = (("d", 86_400_000), ("h", 3_600_000), ("m", 60_000), ("s", 1000), ("ms", 1))
_OFFSET = re.compile(r"(?:UTC|GMT|UT)?([+-])(\d\d?):?(\d\d)?")


def time_text(time: object) -> str:
    if isinstance(time, str):
        return time
    if not isinstance(time, date | np.datetime64):
        raise TypeError(f"{time!r} is neither a time nor the index of a slice")
    if str(time) == "NaT":
        raise ValueError("NaT is not a time; give None to leave an end of a range open")
    return time.isoformat() if isinstance(time, date) else str(time.astype("datetime64[ms]"))


def duration_text(duration: timedelta | np.timedelta64) -> str:
    if isinstance(duration, timedelta):
        millis = duration / timedelta(milliseconds=1)
    else:
        unit = {"M": "mo", "Y": "y"}.get(np.datetime_data(duration.dtype)[0])
        if unit is not None:
            return f"{duration.astype(int)}{unit}"
        millis = float(duration / np.timedelta64(1, "ms"))
    if not (millis >= 0 and millis.is_integer()):
        raise ValueError(f"a duration must be a whole number of milliseconds, from 0 up, not {duration!r}")
    return next(f"{int(millis) // size}{name}" for name, size in _UNITS if millis % size == 0)


def parse(text: str | None) -> datetime | None:
    return None if text is None else datetime.fromisoformat(text)


def in_utc(times: Iterable[datetime]) -> NDArray[np.datetime64]:
    return np.array([round(time.timestamp() * 1000) for time in times], dtype="datetime64[ms]")


def on_wall_clock(times: Iterable[datetime]) -> NDArray[np.datetime64]:
    return np.array([time.replace(tzinfo=None) for time in times], dtype="datetime64[ms]")


def zone_name(zone: Any) -> str | None:
    """The server's name for a zone of zoneinfo, pytz or dateutil, or for a fixed offset. None if it has none."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if isinstance(name, str):
        return name
    offset = zone.utcoffset(None)
    if offset is not None:
        return timezone(offset).tzname(None).removeprefix("UTC") or "UTC"
    # dateutil keeps the name only as part of a file's path.
    _, found, name = str(getattr(zone, "_filename", "")).rpartition("zoneinfo/")
    return name if found else None


def zone_named(name: str) -> tzinfo:
    if name in ("UTC", "Z", "GMT", "UT"):
        return UTC
    if offset := _OFFSET.fullmatch(name):
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(size if offset[1] == "+" else -size)
    try:
        return ZoneInfo(name)
    except ZoneInfoNotFoundError:
        warn(f"Python does not know the zone {name}, so times are shown in UTC; to mend that: pip install -U tzdata")
        return UTC
