"""What the server says of its networks and of uploads, and how its statuses and arrays are read."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _times
from ._errors import TucketError, warn
from ._queries import Json

Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Network:
    """A network's span and size. `shape` is that of one slice, and `raw` is the server's whole record."""

    name: str
    shape: tuple[int, ...]
    slices: int
    start: datetime | None
    end: datetime | None
    revision: int
    raw: dict[str, Any] = field(repr=False)


@dataclass(frozen=True)
class Account:
    """What became of the rows of an input. The counts after `read` add up to it.

    In front of a cluster, `sent` takes the place of `used` and `replaced`. Each of the `reasons` is a dict with an
    `outcome`, a `reason`, a `count` and `examples`.
    """

    read: int
    used: int
    sent: int
    repeated: int
    replaced: int
    skipped: int
    refused: int
    reasons: list[dict[str, Any]] = field(repr=False)
    warnings: list[str] = field(repr=False)


def read_network(record: Json) -> Network:
    start, end = _times.parse(record.get("from")), _times.parse(record.get("to"))
    return Network(
        record["network"], tuple(record["shape"]), record["slices"], start, end, record.get("revision", 0), record
    )


def read_account(notice: Json) -> Account:
    """Also warns of all that the reader doubts, and of every row or cell that was lost or changed."""
    if notice["status"] != "OK":
        warn(f"not read, {', '.join(notice['files'])}: {notice.get('message')}")
    for message in notice["warnings"]:
        warn(message)
    for reason in notice["reasons"]:
        if reason["outcome"] != "repeated":
            rows = "" if reason["outcome"] == "noted" else f"rows {reason['outcome']}, "
            example = f"; the first is {reason['examples'][0]}" if reason["examples"] else ""
            warn(f"{rows}{reason['reason']}: {reason['count']:,}{example}")
    counts = {
        name: notice.get(name, 0) for name in ("read", "used", "sent", "repeated", "replaced", "skipped", "refused")
    }
    return Account(**counts, reasons=notice["reasons"], warnings=notice["warnings"])


def is_answered(answer: Json) -> bool:
    return answer["status"] in ("OK", "PARTIAL")


def error_of(answer: Json) -> TucketError:
    return TucketError(answer.get("message") or answer["status"], answer["status"])


def checked(answer: Json) -> Json:
    """Raises an error if the answer holds no result, and warns if it covers only a part of its range."""
    if not is_answered(answer):
        raise error_of(answer)
    if answer["status"] == "PARTIAL":
        warn(f"the answer is PARTIAL: {answer.get('message')}")
    return answer


def read_array(record: Json) -> Array:
    """NumPy turns JSON's null into NaN."""
    return np.array(record["values"], dtype=np.float64).reshape(record["shape"])
