"""Tucker decompositions of any time range of a sensor network, from a Tucket server.

`open` starts a private server on your data, and `connect` reaches one that is running.
"""

from ._answer import Answer
from ._client import Client
from ._entry import connect, open
from ._errors import TucketError, TucketWarning
from ._findings import Comparison, Component, Scores
from ._records import Account, Network
from ._stream import Stream

__all__ = [
    "Account",
    "Answer",
    "Client",
    "Comparison",
    "Component",
    "Network",
    "Scores",
    "Stream",
    "TucketError",
    "TucketWarning",
    "connect",
    "open",
]
