import datetime as dt
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import tensorly
from numpy.testing import assert_allclose, assert_array_equal

import tucket
from samples import FEATURES, STATIONS, city, cube, rows

WEEK = ("2025-09-22", "2025-09-29")
TIMES = city().index.unique("time")


def true_cells(answer):
    return city().to_numpy().reshape(-1, 6, 3)[answer.indices]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        WEEK,
        (168, np.int64(336)),
        (dt.date(2025, 9, 22), dt.datetime.fromisoformat("2025-09-29")),
        (np.datetime64("2025-09-22"), np.datetime64("2025-09-29T00:00:00.000000000")),
        (pd.Timestamp("2025-09-21 22:00", tz="UTC"), pd.Timestamp("2025-09-29")),
    ],
)
def test_spellings_of_a_range(local, start, end):
    answer = local.query("city", start, end)
    assert answer.indices == list(range(168, 336))
    assert (answer.start, answer.end) == (TIMES[168], TIMES[336])


@pytest.mark.parametrize("fields", [{}, {"center": True}, {"exact": True}, {"tolerance": 0.1}])
def test_reconstruction_is_in_original_units(local, fields):
    answer = local.query("city", *WEEK, reconstruct={}, **fields)
    assert answer.core.shape == answer.ranks
    assert_allclose(answer.reconstruct(), true_cells(answer), rtol=0.06)
    assert_allclose(answer.reconstruct().ravel(), answer.raw["reconstruction"]["values"]["values"], rtol=1e-5)


def test_select(local):
    answer = local.query("city", *WEEK, select={"station": ["west1", "east2"], "feature": "O3"})
    assert answer.labels["station"] == ["east2", "west1"]
    assert_allclose(answer.reconstruct(), true_cells(answer)[:, [1, 3], 2:], rtol=1e-3)
    assert_allclose(answer.reconstruct({"station": "west1"}), answer.reconstruct()[:, 1:])
    with pytest.raises(ValueError, match="no label 'east1'"):
        answer.reconstruct({"station": "east1"})


def test_times_across_a_hole_and_a_clock_change(local):
    answer = local.query("city", "2025-10-09", "2025-10-27")
    expected = TIMES[(TIMES >= "2025-10-09") & (TIMES < "2025-10-27")]
    assert [time.isoformat() for time in answer.times] == [time.isoformat() for time in expected]
    assert "no slice" in answer.warnings[0]
    dataset = answer.to_xarray()
    assert_array_equal(dataset["time"], expected.tz_convert(None))
    assert_array_equal(dataset["local_time"], expected.tz_localize(None))
    assert local.query("city", answer.times[-22], answer.times[-21]).indices == [answer.indices[-22]]


def test_calendars_and_ranges(local):
    answer = local.query("city", weekdays=["sat", 6], hours=range(7, 9), months=9)
    assert answer.times == list(TIMES[(TIMES.dayofweek > 4) & TIMES.hour.isin([7, 8]) & (TIMES.month == 9)])
    answer = local.query("city", ranges=[(0, 3), ("2025-09-16", "2025-09-16 02:00"), {"last": 1}])
    assert answer.indices == [0, 1, 2, 24, 25, len(TIMES) - 1]
    assert answer.times == list(TIMES[answer.indices])
    assert len(local.query("city", last=dt.timedelta(days=2)).times) == 48


def test_each_gives_a_list(local):
    assert [answer.start.month for answer in local.query("city", each="1mo")] == [9, 10, 11]
    assert len(local.query("city", 0, 10, each=24)) == 1
    with pytest.warns(tucket.TucketWarning, match="1 of 3 answers have no slice"):
        assert [answer.start.day for answer in local.query("city", "2025-10-09", "2025-10-12", each="1d")] == [9, 11]


def test_pattern(local):
    assert [answer.network for answer in local.query_all("ci*", last=24)] == ["city"]
    with pytest.raises(tucket.TucketError, match="no network matches"):
        local.query_all("town*")


def test_findings_by_label(local):
    answer = local.query("city", *WEEK, ranks=(3, 3, 2), clusters=2, scores=True, cp=2, compare_to=(0, 168))
    assert sorted(answer.groups.values()) == [STATIONS[:3], STATIONS[3:]]
    assert answer.comparison.clusters == answer.clusters
    assert answer.comparison.changed == {}
    assert list(answer.comparison.movement["feature"]) == FEATURES
    assert min(answer.firmness.values()) > 0.5
    assert list(answer.scores.residuals["time"]) == answer.times
    assert answer.cp[1].vectors["station"].shape == (6,)

    dataset = answer.to_xarray(reconstruction=True)
    assert dataset["station_cluster"].to_series().to_dict() == answer.clusters
    assert_array_equal(dataset["station_factor"].sel(station="west1"), answer.factors[1][3])
    scaled = tensorly.tucker_to_tensor(answer.to_tensorly())
    assert_allclose(scaled * dataset["scale"].values + dataset["offset"].values, dataset["reconstruction"])


def test_clusters_of_time_and_no_time_factor(local):
    answer = local.query("city", *WEEK, clusters=2, cluster_mode="time")
    assert list(answer.clusters) == answer.times
    answer = local.query("city", *WEEK, time_factor=False, scores=True, cp=1, clusters="auto")
    assert "time_factor" not in answer.to_xarray()
    assert "station" in answer._repr_html_()
    with pytest.raises(ValueError, match="time_factor=False"):
        answer.reconstruct()


def test_row_with_no_data(local, name):
    data = cube(stations=["a", "b", "c"])
    data[6:, 2] = np.nan
    local.send(data, name)
    answer = local.query(name, 6, 12, clusters=2)
    assert answer.groups[-1] == ["c"]
    with pytest.warns(tucket.TucketWarning, match="no data in the range: 'c'"):
        local.query(name, 6, 12).reconstruct()
    cells = local.query(name, 6, 12, scores=True).reconstruct()
    assert_array_equal(np.isnan(cells), np.isnan(data[6:]))


@pytest.mark.parametrize(
    ("network", "fields", "status", "message"),
    [
        ("town", {}, "UNKNOWN_NETWORK", "no network is named 'town'"),
        ("city", {"start": "2030-01-01"}, "EMPTY", "no slice"),
        ("city", {"start": "yesterday"}, "INVALID", "'yesterday' is not a time"),
        ("city", {"select": {"station": "mars"}}, "INVALID", "mars"),
        ("city", {"cluster": 3}, "INVALID", "cluster"),
        ("city", {"each": "often"}, "INVALID", "often"),
    ],
)
def test_bad_status_raises_the_message(local, network, fields, status, message):
    with pytest.raises(tucket.TucketError, match=message) as caught:
        local.query(network, **fields)
    assert caught.value.status == status


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"start": 1.5}, "neither a time nor"),
        ({"start": pd.NaT}, "NaT"),
        ({"ranges": WEEK}, "is a pair"),
        ({"weekdays": 7}, "0 for Monday"),
        ({"every": 1}, "use follow"),
        ({"network": "c*"}, "use query_all"),
    ],
)
def test_bad_argument(local, fields, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        local.query(**{"network": "city"} | fields)


def test_partial_answer_warns(local):
    with pytest.warns(tucket.TucketWarning, match="PARTIAL"):
        assert local.query("city", "2025-11-01", "2026-01-01").status == "PARTIAL"


def test_drawing_is_well_formed_and_escapes_labels(local, name):
    marked = '<b id="x">&'
    local.send(rows(stations=[marked, "plain"]).rename(columns={"station": "<i>"}), name)
    answer = local.query(name, 0, 6, clusters=2, scores=True, compare_to=(6, 12))
    page = ElementTree.fromstring(answer._repr_html_())
    assert {marked, "<i>"} <= set(page.itertext())
    assert len(page.findall(".//{*}svg")) == 3
    assert page.find(".//*[@id]") is None
    assert "nan" not in local.query(name, 0, 1)._repr_html_()
