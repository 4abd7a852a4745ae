"""Writes the test files beside this script."""

# The linters do not have these libraries.
# mypy: disable-error-code="import-not-found, import-untyped"

import datetime as dt
import decimal
import os
import shutil
import uuid
from pathlib import Path
from typing import Any

import duckdb
import h5py
import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import xarray as xr
import xlsxwriter

TIMES = pd.date_range("2026-01-05 23:00", periods=3, freq="h")
STATIONS = ["north", "süd"]
PM10 = np.array([[31.5, 28.1], [1.234, 30.5], [33, 29]])
NO2 = np.array([[12, 15], [np.nan, 17], [14, -16]])
CITY = pd.DataFrame({"time": TIMES.repeat(2), "station": STATIONS * 3, "PM10": PM10.ravel(), "NO2": NO2.ravel()})
GRID = CITY.set_index(["time", "station"]).to_xarray()


def parquet() -> None:
    table = pa.Table.from_pandas(CITY).replace_schema_metadata()
    small = {"store_schema": False, "write_statistics": False}
    for codec in ["none", "snappy", "gzip", "zstd", "lz4", "brotli"]:
        pq.write_table(table, f"same/{codec}.parquet", compression=codec, **small)
    pq.write_table(table, "same/groups-v2.parquet", row_group_size=2, data_page_version="2.0", **small)
    encodings = {"time": "DELTA_BINARY_PACKED", "station": "DELTA_BYTE_ARRAY", "PM10": "BYTE_STREAM_SPLIT"}
    pq.write_table(
        table, "same/delta.parquet", use_dictionary=False, column_encoding=encodings, write_page_checksum=True, **small
    )
    pq.write_table(table, "same/int96.parquet", use_deprecated_int96_timestamps=True, **small)
    CITY.set_index(TIMES.repeat(2).as_unit("ns")).drop(columns="time").to_parquet("same/time-index.parquet")
    CITY.sample(frac=1, random_state=1).astype({"station": "category"}).to_parquet("same/shuffled.parquet")
    split = CITY.assign(date=CITY.time.dt.date, clock=CITY.time.dt.time).drop(columns="time")
    split.to_parquet("same/date-and-clock.parquet")
    pl.from_pandas(CITY).with_columns(pl.col("time").dt.cast_time_unit("ms")).write_parquet("same/polars.parquet")
    duckdb.from_df(CITY).select("time, station, PM10::DECIMAL(9,3) PM10, NO2::DECIMAL(30,1) NO2").to_parquet(
        "same/duckdb.parquet"
    )
    pq.write_to_dataset(table, "same/parts", partition_cols=["station"], basename_template="part-{i}.parquet")
    Path("same/parts/_SUCCESS").touch()
    zoned = CITY.assign(time=CITY.time.dt.tz_localize("UTC").dt.tz_convert("Asia/Seoul"))
    zoned.to_parquet("other/zoned.parquet")
    pq.write_table(table.slice(0, 4), "other/start.parquet", **small)
    types = {
        "time": pa.array([dt.date(2026, 1, 5)]),
        "float": pa.array([0.1], pa.float32()),
        "half": pa.array(np.array([1.5], np.float16)),
        "u32": pa.array([2**32 - 1], pa.uint32()),
        "u64": pa.array([2**64 - 1], pa.uint64()),
        "decimal": pa.array([decimal.Decimal("-1.250")], pa.decimal128(20, 3)),
        "ok": pa.array([True]),
        "nothing": pa.nulls(1),
        "list": pa.array([[1, 2]]),
        "outer": pa.array([{"inner": 7, "text": " a\tb "}]),
        "id": pa.array([uuid.UUID(int=1).bytes], pa.uuid()),
        "blob": pa.array([b"\xff\xfe"]),
    }
    pq.write_table(pa.table(types), "other/types.parquet", **small)


def workbooks() -> None:
    CITY.to_excel("same/pandas.xlsx", index=False, engine="openpyxl")
    CITY.set_index(["time", "station"]).to_excel("same/merged-times.xlsx", engine="xlsxwriter")
    CITY[:4].to_excel("other/start.xlsx", index=False, engine="openpyxl")
    with pd.ExcelWriter("same/sheet-per-station.xlsx", engine="openpyxl") as book:
        notes = [["Air quality", None], ["Source", "made up"], ["Year", 2026]]
        pd.DataFrame(notes).to_excel(book, sheet_name="Notes", index=False, header=False)
        for name, rows in CITY.groupby("station"):
            rows.drop(columns="station").to_excel(book, sheet_name=name, index=False)
        CITY.assign(PM10=0).to_excel(book, sheet_name="old", index=False)
        book.sheets["old"].sheet_state = "hidden"
    book = openpyxl.Workbook(iso_dates=True)
    for row in [list(CITY), *CITY.astype(object).where(CITY.notna(), None).values.tolist()]:
        book.active.append(row)
    book.save("same/iso-dates.xlsx")
    with xlsxwriter.Workbook("same/report-1904.xlsx", {"date_1904": True, "constant_memory": True}) as book:
        sheet = book.add_worksheet("Data")
        sheet.merge_range("B1:F1", "Readings; hourly, checked")
        sheet.write_row("B3", ["Date", "Time", "station", "PM10", "NO2"])
        day, clock, unit = (book.add_format({"num_format": code}) for code in (14, "h:mm AM/PM", '0.0 "mg/d"'))
        for at, (time, station, pm10, no2) in enumerate(CITY.values):
            row = 3 + at + at // 4
            sheet.write_datetime(row, 1, time.normalize(), day)
            sheet.write_number(row, 2, max(0, time.hour / 24 - 3e-8), clock)
            sheet.write_string(row, 3, station)
            sheet.write_formula(row, 4, f"={pm10}*1", unit, pm10)
            sheet.write_formula(row, 5, "=1/0", None, "#DIV/0!" if np.isnan(no2) else no2)
    CITY.assign(NO2="=1+1").to_excel("other/unsaved.xlsx", index=False, engine="openpyxl")
    commas = CITY.assign(NO2=[None if np.isnan(value) else f"{value:.1f}".replace(".", ",") for value in CITY.NO2])
    commas.to_excel("same/text-commas.xlsx", index=False)
    CITY.astype({"time": str}).replace({"2026-01-06 01:00:00": "soon"}).to_excel("other/fault.xlsx", index=False)


def by_hand(name: str, sizes: dict[str, int | None], variables: dict[str, tuple[Any, ...]]) -> None:
    with netCDF4.Dataset(name, "w") as out:
        out.Conventions = "CF-1.8"
        for dimension, size in sizes.items():
            out.createDimension(dimension, size)
        for key, (kind, dimensions, values, attributes) in variables.items():
            variable = out.createVariable(key, kind, dimensions)
            variable.setncatts(attributes)
            variable[:] = values


def netcdf() -> None:
    GRID.to_netcdf("same/xarray.nc")
    notes = {f"note{at}": "x" * size for at, size in enumerate([1] * 9 + [3000, 5000, 5000, 2000])}
    described = GRID.assign_attrs(notes).assign(PM10=GRID.PM10.assign_attrs(notes))
    described.to_netcdf("same/checksums-long-notes.nc", encoding={"PM10": {"fletcher32": True, "zlib": True}})
    GRID.to_netcdf("same/h5netcdf.nc", engine="h5netcdf")
    GRID.isel(time=slice(2)).to_netcdf("other/start.nc")
    packed = {
        "time": {"units": "days since 2026-01-01", "dtype": "float32", "calendar": "noleap"},
        "PM10": {"dtype": "int32", "scale_factor": 0.001, "add_offset": 20.0, "_FillValue": -1, "zlib": True},
        "NO2": {"dtype": "float32", "_FillValue": None, "missing_value": -99.9, "chunksizes": (1, 2), "zlib": True},
    }
    GRID.transpose().to_netcdf("same/packed-station-first.nc", encoding=packed)
    GRID.to_array("pollutant").rename(None).to_netcdf("other/one-variable.nc")
    names = ("S1", ("station", "chars"), np.array(STATIONS), {"cf_role": "timeseries_id", "_Encoding": "utf-8"})
    hours = {"units": "hours since 2026-1-6 0:0:0 +1:00", "bounds": "edges"}
    flagged = {"ancillary_variables": "quality", "coordinates": "lon lat"}
    by_hand(
        "same/cf-stations.nc",
        {"time": None, "station": 2, "chars": 8, "two": 2, "height": 1},
        {
            "time": ("f8", ("time",), [0, 1, 2], hours),
            "edges": ("f8", ("time", "two"), [[0, 1], [1, 2], [2, 3]], {}),
            "crs": ("i4", (), 0, {}),
            "station": ("i4", ("station",), [1, 2], {}),
            "label": names,
            "lon": ("f4", ("station",), [116.1, 116.2], {"units": "degrees_east"}),
            "lat": ("f4", ("station",), [39.1, 39.2], {"units": "degrees_north"}),
            "elevation": ("f4", ("station",), [40, 50], {}),
            "PM10": ("f4", ("time", "height", "station"), PM10[:, None], flagged),
            "NO2": ("i2", ("time", "height", "station"), np.nan_to_num(NO2, nan=900)[:, None], {"valid_max": 500}),
            "quality": ("i1", ("time", "height", "station"), np.ones((3, 1, 2)), {}),
        },
    )
    hours = {"units": "hours since 2026-01-05 23:00"}
    for name, index, order in [
        ("counted", ("i4", ("station",), [3, 3], {"sample_dimension": "obs"}), [0, 2, 4, 1, 3, 5]),
        ("indexed", ("i4", ("obs",), [0, 1] * 3, {"instance_dimension": "station"}), [0, 1, 2, 3, 4, 5]),
    ]:
        by_hand(
            f"same/ragged-{name}.nc",
            {"obs": 6, "station": 2, "chars": 8},
            {
                "label": names,
                "index": index,
                "time": ("i4", ("obs",), np.array(order) // 2, hours),
                "PM10": ("f8", ("obs",), PM10.ravel()[order], {}),
                "NO2": ("f8", ("obs",), np.ma.masked_invalid(NO2.ravel()[order]), {}),
            },
        )
    CITY.to_xarray().to_netcdf("same/rows.nc")
    os.mkdir("same/file-per-station")
    for at in range(2):
        GRID.isel(station=at).to_netcdf(f"same/file-per-station/{at}.nc")
    wide = {name: (("time", "lat", "lon"), np.arange(12.0).reshape(3, 2, 2)) for name in "zyxwvutsr"}
    coordinates = {"time": TIMES, "lat": np.array([50.1, 50.2], np.float32), "lon": [7, 8]}
    xr.Dataset(wide | {"mean": ("time", [1, 2, 3])}, coordinates).to_netcdf("other/grid.nc")
    GRID.drop_vars("station").to_netcdf("other/no-labels.nc")
    GRID.drop_vars("time").to_netcdf("other/no-times.nc")
    GRID.to_netcdf("other/classic.nc", format="NETCDF3_CLASSIC")
    with h5py.File("other/plain.h5", "w") as out:
        out["x"] = PM10
    with netCDF4.Dataset("other/huge.nc", "w") as out:
        out.createDimension("time", 2)
        out.createDimension("station", 2**30)
        out.createVariable("time", "i4", ("time",)).units = "days since 2026-01-01"
        out.createVariable("x", "f8", ("time", "station"), chunksizes=(1, 1024))


def arrays() -> None:
    slices = np.stack([PM10, NO2], axis=-1)
    np.save("other/city.npy", slices)
    np.savez_compressed("other/one.npz", x=slices, stations=STATIONS, notes=np.array([{}], object))
    np.savez("other/two.npz", x=slices, y=PM10)
    np.savez("other/start.npz", x=slices[:2])
    np.savez("other/pickle.npz", x=np.array([[{}]], object))


os.chdir(Path(__file__).parent)
for folder in ["same", "other"]:
    shutil.rmtree(folder, ignore_errors=True)
    os.mkdir(folder)
CITY.to_csv("city.csv", index=False)
CITY.to_json("same/records.json", orient="records", date_format="iso", indent=2)
parquet()
workbooks()
netcdf()
arrays()
