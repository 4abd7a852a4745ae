"""What only a server of its own can show: flags, definitions, and the refusal of an input."""

import datetime as dt
import gc
import tempfile
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tucket
from samples import cube, rows
from tucket import _flags


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def test_data_array_keeps_its_names_order_and_digits(temporary):
    data = cube(stations=[10, 9, "a,b"], features=[2, 1]).rename(time="when", station="site", feature="gas") * 1e3
    data[3, 1, 1] = 1e9
    with pytest.warns(tucket.TucketWarning, match="outside their valid range"):
        local = tucket.open(
            data.transpose("site", "gas", "when"), ranks=(6, 3, 2), transform="log", scale="cell", valid={1: (0, 1e5)}
        )
    data[3, 1, 1] = np.nan
    assert_allclose(local.readings(fill=False), data.values.reshape(-1, 2), rtol=1e-15)

    answer = local.query(None, 4, 12, reconstruct={})
    assert (answer.network, answer.modes) == ("data", ["time", "site", "gas"])
    assert (answer.labels["site"], answer.labels["gas"]) == (["10", "9", "a,b"], ["2", "1"])
    assert_allclose(answer.reconstruct(), data[4:], rtol=1e-3)
    assert_allclose(answer.reconstruct().ravel(), answer.raw["reconstruction"]["values"]["values"], rtol=1e-5)
    centred = local.query(None, 4, 12, center=True, select={"site": [9, 10]})
    assert_allclose(centred.reconstruct(), data[4:, :2], rtol=1e-3)

    later = data.assign_coords(when=data["when"] + np.timedelta64(12, "h")).isel(site=[2, 0, 1])
    local.send(later.transpose("gas", "when", "site"))
    assert_allclose(local.readings(None, 12, None, fill=False), data.values.reshape(-1, 2), rtol=1e-15)

    url = local.url
    del local
    gc.collect()
    assert list(temporary.iterdir()) == []
    with pytest.raises(tucket.TucketError, match="no answer from"):
        tucket.connect(url).networks()


def test_refused_folder_names_the_cause_and_leaves_nothing(temporary, tmp_path):
    (tmp_path / "files").mkdir()
    rows().to_csv(tmp_path / "files" / "a.csv", index=False)
    with pytest.raises(tucket.TucketError, match=r"a\.csv.*no column is named 'PM1'"):
        tucket.open(tmp_path / "files", values=["a", "PM1"])
    assert list(temporary.iterdir()) == []


def test_unknown_flag():
    with pytest.raises(tucket.TucketError, match="Unknown option: '--rank=3'"):
        tucket.open(rank=3)


def test_absent_command(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(tucket.TucketError, match="'tucket' is not on the PATH"):
        tucket.open()
    monkeypatch.setenv("TUCKET_COMMAND", "/no/variable")
    with pytest.raises(tucket.TucketError, match="'/no/variable' is not an executable"):
        tucket.open()
    with pytest.raises(tucket.TucketError, match="'/no/argument' is not an executable"):
        tucket.open(command=Path("/no/argument"))


def test_private_server_stays_private(local):
    with pytest.raises(TypeError, match="takes no host"):
        tucket.open(host="localhost")
    with pytest.raises(tucket.TucketError, match="token"):
        tucket.connect(local.url).networks()
    assert local.url.startswith("http://127.0.0.1:")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ({"date_order": "dmy", "skip_rows": 0}, ["--date-order=dmy", "--skip-rows=0"]),
        ({"revise": True, "grow": False, "zone": None}, ["--revise"]),
        ({"revise": dt.timedelta(days=30), "step": np.timedelta64(1, "M")}, ["--revise=30d", "--step=1mo"]),
        ({"ranks": np.array([3, 2]), "by": []}, ["--ranks=3,2", "--by=none"]),
        ({"valid": {"a": (0, None), "b": (-np.inf, 2.5)}}, ["--valid=a=0..", "--valid=b=..2.5"]),
        ({"where": {"flag": ["V", "K"], "level": 1}}, ["--where=flag=V,K", "--where=level=1"]),
        ({"missing": [-999, {"a": [0, -1]}]}, ["--missing=-999,a=0,a=-1"]),
    ],
)
def test_flags(flags, expected):
    assert _flags.arguments(flags) == expected
