"""Sends requests to a server. Each has its own connection, so that neither a thread nor an interrupt upsets another."""

from __future__ import annotations

import base64
import contextlib
import http.client
import ipaddress
import json
import os
import re
import socket
import ssl
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

from ._errors import TucketError

_CONNECT_SECONDS = 30


class Endpoint:
    """A server's address and token. No redirect is followed, so the token goes to no other host."""

    def __init__(
        self, url: str, token: str | None, ca_file: str | os.PathLike[str] | None = None, timeout: float | None = None
    ) -> None:
        self._address = urlsplit(url)
        if self._address.username is not None or self._address.query or self._address.fragment:
            raise ValueError("the URL cannot have a user, a password, ? or #; give a token with token=")
        if self._address.scheme not in ("http", "https") or not self._address.hostname:
            raise ValueError(f"{url!r} is not a server's URL, such as http://127.0.0.1:8080")
        if ca_file is not None and self._address.scheme != "https":
            raise ValueError("ca_file needs a URL that starts with https://")
        self._token = token.strip() if token else None
        # The error of http.client would quote the token.
        if self._token and not re.fullmatch(r"[ -~]+", self._token):
            raise ValueError("the token must be one line of printable ASCII")
        self.url = url.rstrip("/")
        self._host = self._address.hostname
        self._port = self._address.port or (443 if self._address.scheme == "https" else 80)
        self._timeout = timeout
        self._tls = _tls_context(ca_file) if self._address.scheme == "https" else None

    def call(self, path: str, body: dict[str, Any] | Path | None = None) -> Any:
        """The JSON of the response to a GET, or to a POST of a query or a file."""
        with contextlib.closing(self.request(path, body)) as reply:
            return reply.json()

    def request(self, path: str, body: dict[str, Any] | Path | None) -> Reply:
        """The response, once its head has come. Any code but 200 raises an error."""
        with contextlib.ExitStack() as on_failure, contextlib.ExitStack() as files:
            connection, target, headers = self._route(path)
            on_failure.callback(connection.close)
            if self._token:
                headers["Authorization"] = f"Bearer {self._token}"
            content: Any = None
            if isinstance(body, Path):
                content = files.enter_context(body.open("rb"))
                headers |= {"Content-Type": "application/octet-stream", "Content-Length": str(body.stat().st_size)}
            elif body is not None:
                content = json.dumps(body, allow_nan=False).encode()
                headers["Content-Type"] = "application/json"
            with self.explaining_failures():
                connection.connect()
                channel = connection.sock
                channel.settimeout(self._timeout)
                # A server that refuses an upload stops reading it, and its response says why.
                with contextlib.suppress(BrokenPipeError, ConnectionResetError, ssl.SSLEOFError):
                    connection.request("GET" if body is None else "POST", target, content, headers)
                response = connection.getresponse()
                on_failure.callback(response.close)
                if response.status != 200:
                    raise self._refusal(response)
            on_failure.pop_all()
            return Reply(self, channel, response)

    def _route(self, path: str) -> tuple[http.client.HTTPConnection, str, dict[str, str]]:
        proxy = self._proxy()
        host, port = (self._host, self._port) if proxy is None else (proxy.hostname or "", proxy.port or 80)
        headers = {}
        if proxy is not None and proxy.username is not None:
            login = f"{unquote(proxy.username)}:{unquote(proxy.password or '')}".encode()
            headers["Proxy-Authorization"] = "Basic " + base64.b64encode(login).decode()
        target = self._address.path.rstrip("/") + path
        timeout = self._timeout or _CONNECT_SECONDS
        if self._tls is None:
            return http.client.HTTPConnection(host, port, timeout), self.url + path if proxy else target, headers
        connection = http.client.HTTPSConnection(host, port, timeout=timeout, context=self._tls)
        if proxy is not None:
            connection.set_tunnel(self._host, self._port, headers)
        return connection, target, {}

    def _proxy(self) -> SplitResult | None:
        proxy = None if _is_loopback(self._host) else urllib.request.getproxies().get(self._address.scheme)
        if not proxy or urllib.request.proxy_bypass(self._address.netloc):
            return None
        return urlsplit(proxy if "://" in proxy else "http://" + proxy)

    def _refusal(self, response: http.client.HTTPResponse) -> TucketError:
        if 300 <= response.status < 400:
            target = response.getheader("Location")
            return self.error(f"{self.url} redirects to {target}; if you trust that server, connect to it instead")
        text = response.read().decode(errors="replace")
        try:
            body = json.loads(text)
            body = body[-1] if isinstance(body, list) else body
            message, status = str(body["message"]), body.get("status")
        except (ValueError, LookupError, TypeError):
            return self.error(f"{self.url} answered HTTP {response.status} {response.reason}: {self._hide(text)[:200]}")
        return self.error(
            message + (" (In Python, give connect its token=.)" if response.status == 401 else ""), status
        )

    def error(self, message: str, status: str | None = None) -> TucketError:
        return TucketError(self._hide(message), status)

    def _hide(self, text: str) -> str:
        """A proxy's error page may repeat the request's headers."""
        return re.sub(rf"(?<![A-Za-z]){re.escape(self._token)}(?![A-Za-z])", "***", text) if self._token else text

    @contextlib.contextmanager
    def explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except ssl.SSLCertVerificationError as error:
            advice = "if your own authority signed it, give that one's certificate as ca_file="
            raise self.error(f"the certificate of {self.url} is refused ({error.verify_message}); {advice}") from None
        except (OSError, http.client.HTTPException) as error:
            raise self.error(f"no answer from {self.url}: {str(error) or type(error).__name__}") from None


class Reply:
    """The body of a response, as one JSON value or as server-sent events."""

    def __init__(self, endpoint: Endpoint, channel: socket.socket, response: http.client.HTTPResponse) -> None:
        self._endpoint = endpoint
        self._channel = channel
        self._response = response
        self._process = os.getpid()

    def json(self) -> Any:
        with self._endpoint.explaining_failures():
            body = self._response.read()
        try:
            return json.loads(body)
        except ValueError:
            raise self._endpoint.error(f"{self._endpoint.url} is not a Tucket server: its reply is not JSON") from None

    def next_event(self) -> Any:
        """The next event's JSON, or None at the end. The server writes each event on one line."""
        with self._endpoint.explaining_failures():
            while (line := self._response.readline()).endswith(b"\n"):
                if line.startswith(b"data:"):
                    return json.loads(line.removeprefix(b"data:"))
        return None

    def interrupt(self) -> None:
        """Ends the connection, and so wakes a thread that is reading. A forked child leaves its parent's alone."""
        if os.getpid() == self._process:
            with contextlib.suppress(OSError):
                socket.socket.shutdown(self._channel, socket.SHUT_RDWR)

    def close(self) -> None:
        self._response.close()
        self._channel.close()


def _tls_context(ca_file: str | os.PathLike[str] | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=None if ca_file is None else os.fspath(ca_file))
    except OSError as error:
        raise ValueError(f"ca_file {ca_file} is not a readable file of PEM certificates: {error}") from error


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
