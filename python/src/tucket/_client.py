"""The client of one server."""

from __future__ import annotations

import tempfile
import weakref
from collections.abc import Callable, Mapping
from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack, overload
from urllib.parse import urlencode

from . import _flags, _inputs, _pages, _queries, _results, _times
from ._answer import Answer
from ._errors import TucketError, require, warn
from ._http import Endpoint
from ._queries import Bound, FollowFields, Json, QueryFields, RangeFields
from ._records import Account, Network, checked, error_of, is_answered, read_account, read_network
from ._server import PrivateServer
from ._stream import Stream
from ._times import Duration

if TYPE_CHECKING:
    import pandas


class Client:
    """Asks a server, and sends it data. `open` and `connect` make one, and threads may share it.

    A range includes its start and excludes its end, and either may be None. Its ends are times, or indices of slices.
    A time with no zone is in the network's. If the server has only one network, `network` may be None.
    """

    def __init__(self, endpoint: Endpoint, server: PrivateServer | None = None) -> None:
        self._endpoint = endpoint
        self._server = server
        self._streams: weakref.WeakSet[Stream[Any]] = weakref.WeakSet()
        self._closed = False

    @property
    def url(self) -> str:
        return self._endpoint.url

    def networks(self) -> dict[str, Network]:
        """The server's networks, by name."""
        return {record["network"]: read_network(record) for record in self._call("/v1/networks")}

    @overload
    def query(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        each: None = None,
        **fields: Unpack[QueryFields],
    ) -> Answer: ...

    @overload
    def query(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        each: int | Duration,
        **fields: Unpack[QueryFields],
    ) -> list[Answer]: ...

    def query(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        each: int | Duration | None = None,
        **fields: Unpack[QueryFields],
    ) -> Answer | list[Answer]:
        """Decomposes a range. With `each`, such as "1mo", it gives a list with an answer for each period."""
        if each is not None:
            return self.query_all(network, start, end, each=each, **fields)
        query = _single("query", _decomposition(network, start, end, fields), "use query_all")
        return Answer(checked(self._ask(query)))

    def query_all(
        self,
        pattern: str | None = "*",
        start: Bound = None,
        end: Bound = None,
        *,
        each: int | Duration | None = None,
        **fields: Unpack[QueryFields],
    ) -> list[Answer]:
        """Decomposes a range of every network that matches. Those with no slice in it are left out, with a warning."""
        body = self._call("/v1/query", _decomposition(pattern, start, end, {**fields, "each": each}))
        answers = [answer for answer in (body if isinstance(body, list) else [body]) if "answered" not in answer]
        if not answers:
            raise TucketError(f"no network matches {pattern!r}", "UNKNOWN_NETWORK")
        lacking = [answer for answer in answers if not is_answered(answer)]
        failed = [answer for answer in lacking if answer["status"] not in ("EMPTY", "EXPIRED")]
        if failed or len(lacking) == len(answers):
            raise error_of((failed or lacking)[0])
        if lacking:
            first = f"{lacking[0]['network']}: {lacking[0].get('message')}"
            warn(f"{len(lacking)} of {len(answers)} answers have no slice and are left out; the first is for {first}")
        return [Answer(checked(answer)) for answer in answers if is_answered(answer)]

    def readings(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        fill: bool = True,
        both_sides: bool = False,
        **fields: Unpack[RangeFields],
    ) -> pandas.DataFrame:
        """The stored cells in their own units, with a column for each feature. `fill=False` leaves gaps as NaN."""
        pages = self._fetch("readings", network, start, end, {**fields, "both_sides": both_sides})
        return _results.readings_frame(pages, self._zone(pages[0]["network"]), fill)

    def alerts(
        self, network: str | None = None, start: Bound = None, end: Bound = None, **fields: Unpack[RangeFields]
    ) -> pandas.DataFrame:
        """The episodes in which a sensor did not read as expected, in the order in which they were raised."""
        pages = self._fetch("alerts", network, start, end, fields)
        return _results.alerts_frame(pages, self._zone(pages[0]["network"]))

    @overload
    def follow(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        every: int = 1,
        kind: Literal["decompose"] = "decompose",
        **fields: Unpack[FollowFields],
    ) -> Stream[Answer]: ...

    @overload
    def follow(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        every: int = 1,
        kind: Literal["readings", "alerts"],
        **fields: Unpack[FollowFields],
    ) -> Stream[pandas.DataFrame]: ...

    def follow(
        self,
        network: str | None = None,
        start: Bound = None,
        end: Bound = None,
        *,
        every: int = 1,
        kind: str = "decompose",
        **fields: Unpack[FollowFields],
    ) -> Stream[Any]:
        """Starts a standing query, which answers at once and again after `every` new slices."""
        query = _queries.build(network, start, end, {**fields, "every": every, "kind": kind})
        convert = self._converter(kind)
        stream = Stream(self._reach(lambda: self._endpoint.request("/v1/query", query)), convert)
        self._streams.add(stream)
        return stream

    def send(self, data: object, network: str | None = None, **flags: Any) -> Account:
        """Appends a DataFrame, a DataArray, an array or a file. With `revise` or `replace`, it changes the past.

        Other keyword arguments are the parameters of an upload. Rows that are skipped or refused raise a warning.
        """
        if network is not None and not isinstance(network, str):
            raise TypeError("send takes the data first, and then the network's name")
        paths = _inputs.paths(data)
        if paths is not None:
            if len(paths) != 1 or paths[0].is_dir():
                raise ValueError("send takes one file; send each in turn, with revise=True if their times overlap")
            return self._upload(paths[0], {"network": network} | flags)
        if network is None and flags.get("network_column") is None:
            network = self._only_network()
        with tempfile.TemporaryDirectory(prefix="tucket-python-", dir=self._folder()) as folder:
            file, implied = _inputs.for_send(data, Path(folder), flags, self._status(network) if network else None)
            return self._upload(file, {"network": network} | implied)

    def close(self) -> None:
        """Cancels the standing queries, and stops the server if `open` started it."""
        self._closed = True
        for stream in list(self._streams):
            stream.close()
        if self._server is not None:
            self._server.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<tucket.Client {self.url}{', closed' if self._closed else ''}>"

    def _reach(self, request: Callable[[], Any]) -> Any:
        if self._closed:
            raise TucketError("this client is closed")
        try:
            return request()
        except TucketError as error:
            if error.status is None and self._server is not None and (failure := self._server.failure()):
                raise failure from None
            raise

    def _call(self, path: str, body: Json | Path | None = None) -> Any:
        return self._reach(lambda: self._endpoint.call(path, body))

    def _ask(self, query: Json) -> Json:
        answer: Json = self._call("/v1/query", query)
        return answer

    def _fetch(self, kind: str, network: str | None, start: Bound, end: Bound, fields: Mapping[str, Any]) -> list[Json]:
        require("pandas", kind)
        query = _queries.build(network, start, end, {**fields, "kind": kind})
        return _pages.fetch(self._ask, _single(kind, query, "call it for each of networks()"))

    def _upload(self, file: Path, flags: Mapping[str, Any]) -> Account:
        parameters = urlencode(_flags.parameters({"name": file.name, **flags}))
        return read_account(self._call(f"/v1/data?{parameters}", file))

    def _folder(self) -> Path | None:
        return None if self._server is None or self._closed else self._server.folder

    def _only_network(self) -> str | None:
        names = list(self.networks())
        if len(names) > 1:
            raise ValueError(f"the server has {len(names)} networks, so say which one with network=")
        return names[0] if names else None

    def _status(self, network: str) -> Json | None:
        """The network's span and definition, or None if there is no such network."""
        try:
            status: Json = self._ask({"kind": "status", "network": network, "wait": "0s"})["networks"][0]
        except TucketError as error:
            if error.status != "UNKNOWN_NETWORK":
                raise
            return None
        return status

    def _zone(self, network: str) -> tzinfo:
        status = self._status(network)
        return _times.zone_named("UTC" if status is None else status["definition"]["zone"])

    def _converter(self, kind: str) -> Callable[[Json], Any]:
        """The function refers to this client, so a private server lives as long as its streams do."""
        if kind not in ("decompose", "readings", "alerts"):
            raise ValueError(f"kind must be 'decompose', 'readings' or 'alerts', not {kind!r}")
        if kind != "decompose":
            require("pandas", f"following {kind}")
        zones: dict[str, tzinfo] = {}

        def convert(answer: Json) -> Any:
            if kind == "decompose":
                return Answer(answer)
            if answer["network"] not in zones:
                zones[answer["network"]] = self._zone(answer["network"])
            zone = zones[answer["network"]]
            if kind == "alerts":
                return _results.alerts_frame([answer], zone)
            return _results.readings_frame([answer], zone, fill=True)

        return convert


def _decomposition(network: str | None, start: Bound, end: Bound, fields: Mapping[str, Any]) -> Json:
    query = _queries.build(network, start, end, fields)
    if "every" in query:
        raise TypeError("query takes no every; use follow for a standing query")
    if query.get("kind", "decompose") != "decompose":
        raise TypeError("query takes no kind; use readings, alerts or networks")
    return query


def _single(method: str, query: Json, advice: str) -> Json:
    if "*" in query["network"]:
        raise ValueError(f"{method} is for one network; for a pattern, {advice}")
    return query
