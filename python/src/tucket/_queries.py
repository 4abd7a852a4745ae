"""Builds a query's JSON from the arguments of a call."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from ._flags import listed
from ._times import Duration, Time, duration_text, time_text

Json: TypeAlias = dict[str, Any]
Bound: TypeAlias = "Time | int | np.integer[Any] | None"
Range: TypeAlias = "tuple[Bound, Bound] | Mapping[str, Bound | Duration]"
Selection: TypeAlias = "Mapping[str, str | int | Iterable[str | int]]"

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class RangeFields(TypedDict, total=False):
    last: int | Duration | None
    select: Selection | None
    wait: Duration | None


class QueryFields(RangeFields, total=False):
    id: str
    ranks: Sequence[int] | None
    tolerance: float | None
    time_factor: bool
    ranges: Iterable[Range] | None
    weekdays: str | int | Iterable[str | int] | None
    hours: int | Iterable[int] | None
    months: int | Iterable[int] | None
    center: bool
    exact: bool
    clusters: int | Literal["auto"] | None
    cluster_mode: str | None
    scores: bool
    compare_to: Range | None
    cp: int | None
    reconstruct: Selection | None


class FollowFields(QueryFields, total=False):
    skip: bool
    lease: Duration | None
    both_sides: bool


def build(network: str | None, start: Bound, end: Bound, fields: Mapping[str, Any]) -> Json:
    """A field that is not known here goes to the server too, which refuses it by name if it does not know it."""
    if network is not None and not isinstance(network, str):
        raise TypeError(f"the first argument is the network's name, not {network!r}")
    query = {"network": network or ""} | _bound("from", start) | _bound("to", end)
    for name, value in fields.items():
        if value is not None:
            query[re.sub(r"_(.)", lambda letter: letter[1].upper(), name)] = _field(name, value)
    return query


def _field(name: str, value: Any) -> Any:
    match name:
        case "select" | "reconstruct":
            if not isinstance(value, Mapping):
                raise TypeError(f"{name} takes labels by mode, such as {{'station': ['north']}}, not {value!r}")
            return {str(mode): [str(label) for label in listed(labels)] for mode, labels in value.items()}
        case "compare_to":
            return _range(name, value)
        case "ranges":
            return [_range(name, each) for each in value]
        case "weekdays":
            return [_weekday(day) for day in listed(value)]
        case "ranks" | "hours" | "months":
            return [_plain(number) for number in listed(value)]
        case "each":
            return str(_plain(value))
        case _:
            return _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, timedelta | np.timedelta64):
        return duration_text(value)
    return value.item() if isinstance(value, np.generic) else value


def _weekday(day: Any) -> Any:
    if isinstance(day, str):
        return day
    if day not in range(7):
        raise ValueError(f"a weekday is a name such as 'mon', or 0 for Monday to 6 for Sunday, not {day!r}")
    return _WEEKDAYS[int(day)]


def _range(name: str, value: Any) -> Json:
    if isinstance(value, Mapping):
        rest = {key: _plain(entry) for key, entry in value.items() if key not in ("from", "to")}
        return rest | _bound("from", value.get("from")) | _bound("to", value.get("to"))
    ends = listed(value)
    if len(ends) != 2:
        raise TypeError(f"a range in {name} is a pair (start, end) or a dict such as {{'last': '30d'}}, not {value!r}")
    return _bound("from", ends[0]) | _bound("to", ends[1])


def _bound(name: str, bound: Any) -> Json:
    if bound is None:
        return {}
    # xarray gives an element of a coordinate as an array with no axes.
    if getattr(bound, "shape", None) == ():
        bound = np.asarray(bound)[()]
    if isinstance(bound, int | np.integer) and not isinstance(bound, bool | np.timedelta64):
        return {name + "Index": int(bound)}
    return {name: time_text(bound)}
