"""Each layout of data in memory must arrive cell for cell."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tucket
from samples import cube, rows, stored

LAYOUTS = {
    "wide": lambda data: rows(),
    "long": lambda data: data.to_series().rename("value").reset_index(),
    "time index": lambda data: rows().set_index("time"),
    "unnamed time index": lambda data: rows().set_index("time").rename_axis(None),
    "two levels of rows": lambda data: rows().set_index(["station", "time"]),
    "an index and a column of labels": lambda data: data.to_series().rename("value").reset_index("feature"),
    "series": lambda data: data.to_series(),
    "two levels of columns": lambda data: data.to_series().unstack(["station", "feature"]),
    "pivoted": lambda data: rows().pivot(index="time", columns="station"),
    "shuffled": lambda data: rows().sample(frac=1, random_state=1),
    "other types": lambda data: rows().astype({"time": "category", "station": "category", "a": "Float64", "b": "f4"}),
    "time not first": lambda data: data.transpose("station", "time", "feature"),
    "dataset": lambda data: data.to_dataset("feature"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(local, name, layout):
    account = local.send(LAYOUTS[layout](cube()), name)
    assert account.used == account.read
    assert_allclose(stored(local, name, cube()), cube(), rtol=1e-6)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout_for_a_network_that_exists(local, name, layout):
    local.send(rows(start="2025-12-31 12:00"), name)
    local.send(LAYOUTS[layout](cube()), name)
    assert_allclose(local.readings(name, 12, None), rows()[["a", "b", "c"]], rtol=1e-6)


@pytest.mark.parametrize("stations", [["a,b", 'say "hi"', "서울 é", "NA", "x;y"], ["007", "07", "7"], ["1", "2"]])
@pytest.mark.parametrize("as_cube", [False, True])
def test_labels_stay_as_they_are(local, name, stations, as_cube):
    options = {"stations": stations, "features": ["µg, m³", '2"', "010"]}
    data = cube(**options).rename(station="area")
    local.send(data if as_cube else rows(**options).rename(columns={"station": "area"}), name)
    assert_allclose(stored(local, name, data), data, rtol=1e-6)


def test_sparse_labels_that_look_like_numbers(local, name):
    frame = rows(stations=list("123456"), periods=24).rename(columns={"station": "area"})
    frame["wind"] = np.random.default_rng(1).choice(list("NESWnesw"), len(frame))
    local.send(frame.sample(frac=0.4, random_state=1), name)
    assert local.query(name).labels | {"time": None} == {"time": None, "area": list("123456"), "feature": list("abc")}


def test_stations_as_numbered_columns(local, name):
    frame = pd.DataFrame(cube().values[:, 0], cube().get_index("time"))
    local.send(frame, name)
    assert_allclose(local.readings(name)[["0", "1", "2"]], frame, rtol=1e-6)


def test_missing_values(local, name):
    frame = rows().astype({"a": "Float64", "b": object})
    frame["c"] = frame["c"].round().astype("Int64")
    frame.loc[3, ["a", "c"]] = pd.NA
    frame.loc[5, "b"] = None
    local.send(frame, name)
    gaps = local.readings(name, fill=False).isna().to_numpy()
    assert np.argwhere(gaps).tolist() == [[3, 0], [3, 2], [5, 1]]
    assert local.readings(name).notna().all(axis=None)


@pytest.mark.parametrize(
    ("freq", "step", "spelling"),
    [
        ("D", "1d", lambda times: times.dt.date),
        ("MS", "1mo", lambda times: times.dt.to_period("M")),
        ("250ms", "250ms", lambda times: times),
    ],
)
def test_times(local, name, freq, step, spelling):
    frame = rows(freq=freq)
    local.send(frame.assign(time=spelling(frame["time"])), name)
    assert local.query(name).times == list(pd.date_range("2026-01-01", periods=12, freq=freq, tz="UTC"))
    assert local._status(name)["definition"]["step"] == step


@pytest.mark.parametrize(
    "zone", ["America/New_York", "dateutil/America/New_York", dt.timezone(-dt.timedelta(hours=3.5))]
)
def test_a_new_network_takes_the_zone_of_its_times(local, name, zone):
    frame = rows(start="2025-10-28", freq="D", tz=zone)
    local.send(frame, name)
    times = local.readings(name).index.unique("time")
    assert list(times) == list(frame["time"].unique())
    assert set(times.hour) == {0}


def test_later_times_may_be_in_another_zone(local, name):
    local.send(rows(tz="Asia/Tokyo"), name)
    local.send(rows(start="2026-01-01 03:00", tz="UTC"), name)
    assert local.networks()[name].end.isoformat() == "2026-01-02T00:00:00+09:00"


def test_array_is_appended(local, name):
    values = np.ma.masked_greater(cube().values, 8)
    local.send(values[:8], name, step=dt.timedelta(hours=1), start=np.datetime64("2026-01-01"))
    local.send(values[8:], name)
    assert_allclose(local.readings(name, fill=False), values.filled(np.nan).reshape(-1, 3), rtol=1e-6)
    assert local.networks()[name].end == dt.datetime(2026, 1, 1, 12, tzinfo=dt.UTC)


def test_array_takes_the_zone_of_its_start(local, name):
    days = pd.date_range("2026-03-25", periods=12, freq="D", tz="Europe/Berlin")
    local.send(cube().values, name, step="1d", start=days[0])
    assert local.query(name).times == list(days)


def test_array_with_no_clock(local, name):
    local.send(np.arange(60).reshape(10, 3, 2), name)
    answer = local.query(name, 2, 6)
    assert (answer.start, answer.times, answer.labels["time"]) == (None, [], [2, 3, 4, 5])
    assert_allclose(answer.reconstruct(), np.arange(12, 36).reshape(4, 3, 2), rtol=1e-4)
    assert answer.to_xarray()["time"].values.tolist() == [2, 3, 4, 5]
    assert local.readings(name, 2, 3).index.tolist() == [(2, "0"), (2, "1"), (2, "2")]


def test_late_rows_are_refused_aloud_and_then_revised(local, name):
    frame = rows()
    local.send(frame.drop(index=4), name)
    with pytest.warns(tucket.TucketWarning, match="rows refused.*--revise.*keyword argument revise") as caught:
        assert local.send(frame.loc[[4]], name).refused == 1
    assert caught[0].filename == __file__
    assert local.send(frame.loc[[4]], name, revise=True).used == 1
    assert local.send(frame.loc[[4]].assign(a=5.0), name, replace=True).replaced == 1
    assert local.readings(name)["a"].iloc[4] == pytest.approx(5)
    assert local.networks()[name].revision == 2


def test_skipped_rows_warn(local, name):
    frame = rows()
    frame.loc[2, "time"] = pd.NaT
    with pytest.warns(tucket.TucketWarning, match="rows skipped"):
        assert local.send(frame, name).skipped == 1


def test_file_and_the_advice_of_its_refusal(local, name, tmp_path):
    file = tmp_path / "days.csv"
    file.write_text("date;a;b\n01/02/2026;1,5;2\n02/02/2026;2,5;-9\n03/02/2026;3,5;4\n")
    with pytest.raises(tucket.TucketError, match="keyword argument date_order"):
        local.send(file, name)
    local.send(str(file), name, date_order="dmy", missing=[-9, -99])
    frame = local.readings(name, fill=False)
    assert list(frame.index.day) == [1, 2, 3]
    assert_allclose(frame, [[1.5, 2], [2.5, np.nan], [3.5, 4]], rtol=1e-6)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"a": 1}, "not dict"),
        ([[1.0, 2.0]], "a list must hold paths"),
        ([], "list of files is empty"),
        ("no-such-file.csv", "no-such-file.csv"),
        (np.zeros(3), r"its shape is \(3,\)"),
        (np.array([["a"]]), "real numbers"),
        (rows().iloc[:0], "is empty"),
        (rows().rename(columns={"a": "b"}), "two columns are named 'b'"),
        (cube(stations=["a", "a"]), "'a' is used twice"),
        (cube().drop_vars("time").rename(time="x"), "is the time, with time="),
        (cube().to_dataset("feature").assign(height=("station", [1, 2])), "'height'.*values="),
    ],
)
def test_bad_data_names_its_cause(data, cause):
    with pytest.raises((TypeError, ValueError, FileNotFoundError), match=cause):
        tucket.open(data)
