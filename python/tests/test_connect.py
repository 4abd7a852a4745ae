import contextlib
import http.server
import os
import subprocess
import threading
import traceback

import numpy as np
import pytest

import tucket
from samples import rows
from tucket import _http

TOKEN = "correct-horse-battery-staple"


@contextlib.contextmanager
def other_server(code, headers=None):
    """A server that is not Tucket. It repeats the request's headers, and notes the paths that were asked."""
    paths = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            paths.append(self.path)
            self.send_response(code)
            for header in (headers or {}).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(str(self.headers).encode())

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", paths
        finally:
            server.shutdown()


def test_tls_and_token(tmp_path):
    certificate, key, file = tmp_path / "certificate.pem", tmp_path / "key.pem", tmp_path / "city.csv"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    rows().to_csv(file, index=False)
    command = ["tucket", "serve", file, "--port=0", "--warm-up=0s", "--tls-cert", certificate, "--tls-key", key]
    with subprocess.Popen(
        command, env=os.environ | {"TUCKET_TOKEN": TOKEN}, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            url = next(line.split()[-1] for line in server.stderr if line.startswith("ready"))
            remote = tucket.connect(url, token=TOKEN + "\n", ca_file=certificate)
            assert remote.query().ranks[1:] == (2, 3)
            assert TOKEN not in repr(remote)
            with pytest.raises(tucket.TucketError, match="ca_file="):
                tucket.connect(url, token=TOKEN).networks()
            with pytest.raises(tucket.TucketError, match="token"):
                tucket.connect(url, token="wrong", ca_file=certificate).networks()
            with pytest.raises(tucket.TucketError, match="--writable"):
                remote.send(np.ones((2000, 2000)))
            with pytest.raises(tucket.TucketError, match="timed out"):
                tucket.connect(url, TOKEN, ca_file=certificate, timeout=0.3).query("city", 0, 99, wait="1h")
            stream = remote.follow(last=2)
            assert next(stream).indices == [10, 11]
        finally:
            server.terminate()
    with pytest.raises(tucket.TucketError):
        next(stream)


def test_loopback_ignores_the_proxy(local, monkeypatch):
    with other_server(502) as (proxy, asked):
        monkeypatch.setenv("http_proxy", proxy)
        monkeypatch.setenv("no_proxy", "")
        assert "city" in local.networks()
    assert asked == []


def test_other_hosts_go_through_the_proxy(monkeypatch):
    monkeypatch.setattr(_http, "_is_loopback", lambda _host: False)
    monkeypatch.setenv("no_proxy", "")
    with other_server(200) as (url, asked), other_server(502) as (proxy, proxied):
        monkeypatch.setenv("http_proxy", proxy)
        with pytest.raises(tucket.TucketError, match="HTTP 502"):
            tucket.connect(url).networks()
    assert (asked, proxied) == ([], [url + "/v1/networks"])


def test_redirect_is_not_followed():
    with (
        other_server(200) as (target, asked),
        other_server(307, {"Location": target}) as (url, _),
        pytest.raises(tucket.TucketError, match=f"redirects to {target}"),
    ):
        tucket.connect(url, token=TOKEN).networks()
    assert asked == []


@pytest.mark.parametrize(("code", "cause"), [(200, "not a Tucket server"), (502, "HTTP 502")])
def test_foreign_reply_does_not_show_the_token(code, cause):
    with other_server(code) as (url, asked), pytest.raises(tucket.TucketError, match=cause) as caught:
        tucket.connect(url + "/behind/", token=TOKEN).networks()
    assert asked == ["/behind/v1/networks"]
    assert TOKEN not in "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize(
    ("url", "options", "cause"),
    [
        ("127.0.0.1:8080", {}, "not a server's URL"),
        (f"http://me:{TOKEN}@127.0.0.1", {}, "token="),
        ("http://127.0.0.1", {"token": f"{TOKEN}\nmore"}, "one line"),
        ("http://127.0.0.1", {"ca_file": "ca.pem"}, "https://"),
        ("https://127.0.0.1", {"ca_file": "absent.pem"}, "absent.pem"),
    ],
)
def test_bad_address(url, options, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        tucket.connect(url, **options)
    assert TOKEN not in str(caught.value)
