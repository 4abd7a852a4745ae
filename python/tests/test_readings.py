import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tucket
from samples import city, rows
from tucket import _pages

pytestmark = pytest.mark.filterwarnings("ignore:.*(no slice|needs 48 readings)")


def test_readings_are_what_was_opened(local):
    frame = local.readings("city", fill=False)
    assert frame.index.tolist() == city().index.tolist()
    assert str(frame.index.levels[0].tz) == "Europe/Berlin"
    assert_allclose(frame, city(), rtol=1e-6)


def test_gap_is_filled_from_both_sides(local):
    frame = local.readings("city", 4, 7, select={"station": ["east1", "east2"], "feature": "O3"}, both_sides=True)
    assert frame["O3"].iloc[2] == pytest.approx(frame["O3"].iloc[3], rel=0.1)


def test_range_over_the_limit_on_cells(local, name):
    values = (pd.RangeIndex(1030 * 4096).to_numpy() % 251).reshape(1030, 64, 64)
    local.send(values, name)
    with pytest.raises(tucket.TucketError, match="at most 1024 slices"):
        local._ask({"kind": "readings", "network": name})
    assert_allclose(local.readings(name), values.reshape(-1, 64), atol=1e-3)


def test_revision_between_pages_starts_again(local, name, monkeypatch):
    frame = rows()
    local.send(frame.iloc[4:], name)
    monkeypatch.setattr(_pages, "_PAGE_SLICES", 3)
    late = [frame.iloc[:4]]

    def ask(query):
        if query.get("fromIndex") == 3 and late:
            local.send(late.pop(), name, revise=True)
        return local._ask(query)

    pages = _pages.fetch(ask, {"network": name, "kind": "readings"})
    times = [time for page in pages for time in page["readings"]["times"]]
    assert [pd.Timestamp(time).hour for time in times] == list(range(12))


def test_alerts(local):
    alerts = local.alerts("city", select={"feature": "NO2"})
    spike = alerts.loc[alerts["score"].idxmax()]
    assert tuple(spike[["type", "station", "feature"]]) == ("spike", "west2", "NO2")
    assert (spike["start"], "west2") == city()["NO2"].idxmax()
    assert spike["value"] == pytest.approx(60)
    none = local.alerts("city", 0, 10)
    assert none.empty
    assert none.dtypes.equals(alerts.dtypes)


def test_alerts_go_on_after_a_partial_answer(local):
    def ask(query):
        # This stands in for the limit of 20,000 alerts in one answer.
        if query["kind"] == "alerts":
            query = query | {"toIndex": min(query["toIndex"], query["fromIndex"] + 500)}
        return local._ask(query)

    pages = _pages.fetch(ask, {"network": "city", "kind": "alerts"})
    assert [page["toIndex"] for page in pages] == [500, 1000, 1416]


def test_networks(local):
    network = local.networks()["city"]
    assert (network.shape, network.slices, network.start) == ((6, 3), 1416, city().index[0][0])
