"""Fetches the readings or alerts of a range of any length, since one answer holds only so many."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeAlias

from ._errors import TucketError
from ._queries import Json
from ._records import checked, error_of, is_answered, read_array

Ask: TypeAlias = Callable[[Json], Json]

_PAGE_CELLS = 1 << 20
# In a network of few sensors, the times take more room than the cells.
_PAGE_SLICES = 1 << 16
_ATTEMPTS = 3
_RANGE_FIELDS = ("from", "to", "fromIndex", "toIndex", "last")


def fetch(ask: Ask, query: Json) -> list[Json]:
    """The pages in order of time. They are all of one revision, since a revision may shift the indices."""
    timeline = {name: query[name] for name in ("network", "wait", *_RANGE_FIELDS) if name in query}
    template = {name: value for name, value in query.items() if name not in _RANGE_FIELDS} | {"wait": "0s"}
    for _attempt in range(_ATTEMPTS):
        span = checked(ask(timeline | {"kind": "timeline", "points": 1}))
        pages = _pages(ask, template | {"network": span["network"]}, span)
        if pages is not None:
            return pages
    raise TucketError(f"the network was revised while it was read, {_ATTEMPTS} times over; ask for a shorter range")


def _pages(ask: Ask, template: Json, span: Json) -> list[Json] | None:
    start, end = span["fromIndex"], span["toIndex"]
    length = _page_length(ask, template, start) if template["kind"] == "readings" else end - start
    pages = []
    while start < end:
        length = min(length, end - start)
        try:
            page = ask(template | {"fromIndex": start, "toIndex": start + length})
        except TucketError as error:
            # One slice of readings was answered, so the page is only too large for the server's heap or its time.
            if template["kind"] != "readings" or error.status not in ("INVALID", "FAILED") or length == 1:
                raise
            length //= 2
            continue
        if page.get("revision") != span.get("revision"):
            return None
        if not is_answered(page):
            raise error_of(page)
        if "readings" in page:
            # Python's lists of numbers take four times the memory.
            for name in ("values", "observed"):
                page["readings"][name]["values"] = read_array(page["readings"][name])
        pages.append(page)
        start = page["toIndex"]
    return pages


def _page_length(ask: Ask, template: Json, start: int) -> int:
    first = checked(ask(template | {"fromIndex": start, "toIndex": start + 1}))
    cells: int = math.prod(first["readings"]["values"]["shape"])
    return max(1, min(_PAGE_SLICES, _PAGE_CELLS // cells))
