"""Turns keyword arguments into the flags of the command, or into the parameters of an upload."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import date, timedelta, tzinfo
from typing import Any

import numpy as np

from . import _times


def arguments(flags: Mapping[str, Any]) -> list[str]:
    """Joins each value to its flag with =, so that a value such as -999 is not taken for a flag."""
    return [f"--{name}" if text is None else f"--{name}={text}" for name, text in _pairs(flags)]


def parameters(flags: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(name, "true" if text is None else text) for name, text in _pairs(flags)]


def listed(value: Any) -> list[Any]:
    """The items of a collection, or else the value alone."""
    if isinstance(value, np.ndarray) or hasattr(value, "dims"):
        return list(np.atleast_1d(value))
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) else [value]


def _pairs(flags: Mapping[str, Any]) -> list[tuple[str, str | None]]:
    """A switch has no text. A flag that takes a dict comes once for each entry."""
    pairs: list[tuple[str, str | None]] = []
    for keyword, value in flags.items():
        name = keyword.replace("_", "-")
        if isinstance(value, bool | np.bool_):
            pairs += [(name, None)] if value else []
        elif value is not None:
            pairs += [(name, text) for text in _texts(name, value)]
    return pairs


def _texts(name: str, value: Any) -> list[str]:
    if isinstance(value, Mapping):
        texts = [text for key, entry in value.items() for text in _entry(name, key, entry)]
    else:
        items = listed(value)
        if name == "by" and not items:
            return ["none"]
        texts = [
            text for item in items for text in (_texts(name, item) if isinstance(item, Mapping) else [_text(item)])
        ]
    # The server does not split the values of these flags at commas.
    return texts if name in ("valid", "where") or not texts else [",".join(texts)]


def _entry(name: str, key: object, entry: Any) -> list[str]:
    items = listed(entry)
    if name == "valid" and not isinstance(entry, str):
        if len(items) != 2:
            raise ValueError(f"valid needs (least, most) for {key!r}, with None for an open end, not {entry!r}")
        return [f"{key}=" + "..".join("" if end is None or np.isinf(end) else _text(end) for end in items)]
    if name == "missing":
        return [f"{key}={_text(item)}" for item in items]
    return [f"{key}=" + ",".join(map(_text, items))]


def _text(value: object) -> str:
    if isinstance(value, timedelta | np.timedelta64):
        return _times.duration_text(value)
    if isinstance(value, date | np.datetime64):
        return _times.time_text(value)
    if isinstance(value, tzinfo):
        return _times.zone_name(value) or str(value)
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
