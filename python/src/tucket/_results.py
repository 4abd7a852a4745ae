"""Readings and alerts as DataFrames."""

from __future__ import annotations

from datetime import tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import warn
from ._queries import Json
from ._records import read_array

if TYPE_CHECKING:
    import pandas

_ALERT_TIMES = {"start": "from", "end": "to", "raised": "raised"}


def readings_frame(pages: list[Json], zone: tzinfo, fill: bool) -> pandas.DataFrame:
    """One column for each label of the last mode. The time and the other modes make the index."""
    import pandas

    _pass_on_warnings(pages)
    frames = []
    for page in pages:
        readings, modes = page["readings"], page["modes"]
        values = read_array(readings["values"])
        if not fill:
            values[read_array(readings["observed"]) == 0] = np.nan
        *outer, columns = readings["labels"]
        slices = range(page["fromIndex"], page["toIndex"])
        index = (_times(readings["times"], zone) if readings["times"] else pandas.Index(slices)).rename("time")
        if outer:
            index = pandas.MultiIndex.from_product([index, *outer], names=["time", *modes[:-1]])
        frames.append(pandas.DataFrame(values.reshape(-1, len(columns)), index, pandas.Index(columns, name=modes[-1])))
    return pandas.concat(frames)


def alerts_frame(pages: list[Json], zone: tzinfo) -> pandas.DataFrame:
    """One row for each episode. One that reaches into a later page is given as that page has it."""
    import pandas

    _pass_on_warnings(pages)
    episodes = {(each["raisedIndex"], each["type"], *each["labels"]): each for page in pages for each in page["alerts"]}
    alerts = list(episodes.values())
    first = pages[0]
    facts: dict[str, Any] = {}
    for name, field in _ALERT_TIMES.items():
        if "from" in first:
            facts[name] = _times([each[field] for each in alerts], zone)
        else:
            facts[name] = np.array([each[field + "Index"] for each in alerts], dtype=np.int64)
    facts["ongoing"] = np.array([each["ongoing"] for each in alerts], dtype=bool)
    for name in ("value", "expected", "score"):
        facts[name] = np.array([each.get(name) for each in alerts], dtype=np.float64)
    texts = {"network": [first["network"]] * len(alerts), "type": [each["type"] for each in alerts]}
    for at, mode in enumerate(first["modes"]):
        texts[f"{mode}_label" if mode in texts or mode in facts else mode] = [each["labels"][at] for each in alerts]
    return pandas.DataFrame({name: pandas.Series(column, dtype=str) for name, column in texts.items()} | facts)


def _times(texts: list[str], zone: tzinfo) -> pandas.Index[Any]:
    import pandas

    return pandas.to_datetime(texts, utc=True, format="ISO8601").tz_convert(zone).as_unit("us")


def _pass_on_warnings(pages: list[Json]) -> None:
    for message in dict.fromkeys(message for page in pages for message in page.get("warnings", [])):
        warn(message if len(pages) == 1 else f"in a part of the range, {message}")
