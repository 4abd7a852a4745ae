"""Iterates over the answers of a standing query."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable
from typing import Generic, Self, TypeVar

from ._errors import TucketError, warn
from ._http import Reply
from ._queries import Json
from ._records import checked, error_of, is_answered

Item = TypeVar("Item")


class Stream(Generic[Item]):
    """The answers of a standing query. Closing it, from any thread, cancels the query and ends the iteration."""

    def __init__(self, reply: Reply, convert: Callable[[Json], Item]) -> None:
        self._reply = reply
        self._convert = convert
        self._reading = threading.RLock()
        self._cancel = weakref.finalize(self, _cancel, reply, self._reading)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Item:
        try:
            while (answer := self._next_answer()) is not None:
                if answer["final"]:
                    self.close()
                    if not is_answered(answer):
                        raise error_of(answer)
                if is_answered(answer):
                    # A pattern's closing record only counts the networks.
                    if "answered" not in answer:
                        return self._convert(checked(answer))
                elif answer["status"] != "EMPTY":
                    warn(f"an answer for {answer['network']} is {answer['status']}: {answer.get('message')}")
        except BaseException:
            # An interrupt may have come in the middle of an answer, so the rest cannot be read.
            self.close()
            raise
        raise StopIteration

    def _next_answer(self) -> Json | None:
        with self._reading:
            try:
                answer: Json | None = self._reply.next_event() if self._cancel.alive else None
            except TucketError:
                if self._cancel.alive:
                    raise
                return None
            if answer is None and self._cancel.alive:
                raise TucketError("the server has ended the standing query with no last answer; it may have stopped")
            return answer

    def close(self) -> None:
        self._cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()


def _cancel(reply: Reply, reading: threading.RLock) -> None:
    reply.interrupt()
    with reading:
        reply.close()
