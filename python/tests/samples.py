"""Small networks whose right values are known."""

import time
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

ROOT = Path(__file__).resolve().parents[2]
STATIONS = ["east1", "east2", "east3", "west1", "west2", "west3"]
FEATURES = ["PM10", "NO2", "O3"]


def city():
    """60 days in two regions, in Berlin's time. The clocks go back on 26 October, and 10 October has no rows."""
    times = pd.date_range("2025-09-15", periods=1440, freq="h", tz="Europe/Berlin")
    hours = np.arange(len(times))
    regions = np.repeat([np.sin(hours / 24 * 2 * np.pi), np.cos(hours / 37)], 3, axis=0).T
    noise = np.random.default_rng(1).normal(0, 0.02, (len(times), 6, 3))
    values = (3 + regions[:, :, None] + noise) * [10, 5, 20]
    index = pd.MultiIndex.from_product([times, STATIONS], names=["time", "station"])
    frame = pd.DataFrame(values.reshape(-1, 3), index, FEATURES)
    frame.loc[(times[1000], "west2"), "NO2"] = 60
    frame.loc[(times[5], "east1"), "O3"] = np.nan
    return frame[index.get_level_values("time").strftime("%m-%d") != "10-10"]


def cube(start="2026-01-01", periods=12, freq="h", stations=("south", "north"), features=("b", "a", "c"), tz=None):
    times = pd.date_range(start, periods=periods, freq=freq, tz=tz)
    values = np.random.default_rng(2).uniform(1, 9, (periods, len(stations), len(features)))
    return xr.DataArray(values, {"time": times, "station": list(stations), "feature": list(features)})


def rows(**options):
    """The cube with a column for each feature, and the time and the station as columns too."""
    frame = cube(**options).to_series().unstack("feature")
    return frame.sort_index().sort_index(axis=1).rename_axis(columns=None).reset_index()


def stored(client, network, like):
    """A network's observed cells, laid out like a cube whose times are in UTC."""
    frame = client.readings(network, fill=False).stack().rename("value").reset_index()
    frame["time"] = frame["time"].dt.tz_convert(None)
    array = frame.set_index(list(frame.columns[:-1]))["value"].to_xarray()
    assert dict(array.sizes) == dict(like.sizes)
    return array.sel({name: like[name].values for name in like.dims}).transpose(*like.dims).values


def wait_until(condition):
    """The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
