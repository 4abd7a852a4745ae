from concurrent.futures import ThreadPoolExecutor

import pytest

import tucket
from samples import city, rows, wait_until


def test_answers_come_with_the_data_and_closing_cancels(local, name):
    local.send(rows(), name)
    with ThreadPoolExecutor(1) as thread, local.follow(name, last=4, every=6) as stream:
        assert next(stream).indices == [8, 9, 10, 11]
        local.send(rows(start="2026-01-01 12:00"), name)
        assert [next(stream).indices[-1] for _ in range(2)] == [17, 23]
        assert local.networks()[name].raw["queries"] == 1
        rest = thread.submit(list, stream)
        wait_until(rest.running)
    assert rest.result() == []
    wait_until(lambda: local.networks()[name].raw["queries"] == 0)


@pytest.mark.filterwarnings("ignore:.*no slice")
def test_alerts_and_readings(local, name):
    local.send(city().iloc[: 970 * 6], name)
    with (
        local.follow(name + "*", last=1, every=10, kind="alerts") as alerts,
        local.follow(name, last=2, every=10, kind="readings") as readings,
    ):
        assert next(alerts).empty
        assert next(readings).shape == (12, 3)
        local.send(city().iloc[970 * 6 : 980 * 6], name)
        assert (name, "spike", "west2", "NO2") in [tuple(row) for row in next(alerts).to_numpy()[:, :4]]
        assert next(readings).index[-1] == city().index[980 * 6 - 1]


def test_bad_status(local):
    with pytest.raises(tucket.TucketError, match="no network is named 'town'"):
        next(local.follow("town", last=1))
    with pytest.raises(tucket.TucketError, match="every"):
        local.follow("city", every=0)


def test_closing_the_client_ends_its_streams(local):
    with tucket.connect(local.url, local._endpoint._token) as remote:
        stream = remote.follow("city", last=3)
    assert list(stream) == []
    with pytest.raises(tucket.TucketError, match="closed"):
        remote.networks()
    assert "city" in local.networks()
