"""A session with only NumPy, which test_lifetime.py interrupts and then kills."""

import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import tucket

signal.signal(signal.SIGINT, signal.default_int_handler)
values = np.random.default_rng(3).normal(size=(20, 3, 2))
values[0, 0, 0] = np.nan
with ThreadPoolExecutor(1) as thread:
    local = thread.submit(tucket.open, values, network="array", step="1mo", start="2024-01-01").result()

answer = local.query("array", "2024-02-01", "2024-05-01")
np.testing.assert_allclose(answer.reconstruct(), values[1:4], atol=1e-3)
assert [time.month for time in answer.times] == [2, 3, 4]
assert "<svg" in answer._repr_html_()
for call in (answer.to_xarray, answer.to_tensorly, local.readings):
    try:
        call()
    except ImportError as error:
        print(error, flush=True)

if os.fork() == 0:
    local.close()
    sys.exit()
os.wait()

try:
    print(local.url, flush=True)
    local.query("array", 0, 1000, wait="1h")
except KeyboardInterrupt:
    print(local.query("array", 0, 5).status, flush=True)
sys.stdin.read()
