"""The package's error and warning, and the import of optional libraries."""

from __future__ import annotations

import importlib
import re
import sys
import warnings
from types import ModuleType

_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]*)")


class TucketError(Exception):
    """The server refused something, failed or could not be reached.

    `message` is the server's own text. `status` is its status, such as "INVALID", or None if it gave none.
    """

    def __init__(self, message: str, status: str | None = None) -> None:
        super().__init__(message, status)
        self.message = message
        self.status = status

    def __str__(self) -> str:
        return _with_keyword_hint(self.message)


class TucketWarning(UserWarning):
    """Something that should make you doubt an input or an answer."""


def warn(message: str) -> None:
    """Warns at the caller's line. It keeps no registry, so that a loop which loses rows says so every time."""
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "__main__")
    warnings.warn_explicit(_with_keyword_hint(message), TucketWarning, frame.f_code.co_filename, frame.f_lineno, module)


def _with_keyword_hint(message: str) -> str:
    """The server's advice names flags, which are keyword arguments here."""
    flag = _FLAG.search(message)
    if flag is None or "tucket savepoint" in message or "--writable" in message:
        return message
    return f"{message} (In Python, {flag[0]} is the keyword argument {flag[1].replace('-', '_')}.)"


def require(library: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(library)
    except ImportError as error:
        raise ImportError(f"{purpose} needs {library}; install it with: pip install {library}", name=library) from error
