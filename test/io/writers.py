"""Writes one small table in many ways, and cases.json with what each file must read as. Usage: writers.py FOLDER"""
import datetime as dt, decimal, json, os, sys, warnings, zoneinfo
import dateutil.tz, netCDF4, numpy as np, openpyxl, pandas as pd, polars as pl, pyarrow as pa, pyarrow.parquet as pq
import xarray as xr

warnings.simplefilter("ignore")
os.chdir(sys.argv[1])
NAMES = ["Côte", "North", "西单"]
TIMES = pd.date_range("2024-03-30 06:00", periods=48, freq="h", name="time")
VALUES = np.random.default_rng(1).integers(40, 2000, (48, 3)) / 4
VALUES[5, 1] = np.nan
WIDE = pd.DataFrame(VALUES, TIMES, NAMES)
cases = []


def case(file, frame=WIDE, **expected):
    """Notes what the file must read as, and gives its name."""
    values = [[None if np.isnan(value) else value for value in row] for row in frame.to_numpy(float).T]
    times = [time.isoformat() for time in frame.index] if isinstance(frame.index, pd.DatetimeIndex) else None
    cases.append({"file": file, "values": values, "names": list(map(str, frame.columns)), "times": times, **expected})
    return file


def long(frame):
    return frame.reset_index().melt("time", var_name="station", value_name="flow")


def everywhere(name, frame, expected=None, parquet=True, **rest):
    expected = frame if expected is None else expected
    for form in ["fixed", "table"]:
        frame.to_hdf(case(f"{name}-{form}.h5", expected, **rest), key="df", format=form)
    if parquet:
        frame.to_parquet(case(f"{name}.parquet", expected, **rest))


for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    for version in ["1.0", "2.0"]:
        WIDE.to_parquet(case(f"{codec}-{version}.parquet"), compression=codec, data_page_version=version, row_group_size=20)
    pl.from_pandas(long(WIDE)).write_parquet(case(f"polars-{codec}.parquet"), compression=codec.replace("none", "uncompressed"))
WIDE.to_parquet(case("int96.parquet"), use_deprecated_int96_timestamps=True)
WIDE.to_parquet(case("small-pages.parquet"), data_page_size=16, write_batch_size=7, use_dictionary=False)
WIDE.to_parquet(case("split-bytes.parquet"), use_dictionary=False, use_byte_stream_split=NAMES)
WIDE.astype("float32").to_parquet(case("float32.parquet"))
WIDE.astype("Float64").to_parquet(case("nullable.parquet"))
(4 * WIDE).astype("UInt32").to_parquet(case("unsigned.parquet", 4 * WIDE))
WIDE.map(lambda value: None if np.isnan(value) else decimal.Decimal(value)).to_parquet(case("decimal.parquet"))
WIDE.assign(tags=[[1, 2]] * 48).to_parquet(case("lists.parquet"))
WIDE.reset_index(drop=True).to_parquet(case("no-times.parquet", times=None))
WIDE.T.set_axis(TIMES.astype(str), axis=1).to_parquet(case("across.parquet"))
long(WIDE).astype({"station": "category"}).sample(frac=1, random_state=1).to_parquet(case("shuffled.parquet"))
long(WIDE).set_index(["station", "time"]).to_parquet(case("two-indexes.parquet"))
pl.from_pandas(long(WIDE)).cast({"station": pl.Categorical}).write_parquet(case("polars-categories.parquet"))
pl.from_pandas(long(WIDE)).select("station", "flow", date=pl.col("time").dt.date(), clock=pl.col("time").dt.time()).write_parquet(
    case("polars-date-and-clock.parquet"))
MANY = pd.concat([WIDE.add_suffix(str(copy)) + copy for copy in range(6)], axis=1)
MANY.iloc[9, :6] = np.nan
MANY.to_parquet(case("many.parquet", MANY), row_group_size=20)
MANY.drop(TIMES[7]).iloc[::-1].to_parquet(case("many-absent.parquet", MANY.drop(TIMES[7]).reindex(TIMES)))
MANY.reset_index(drop=True).to_parquet(case("many-no-times.parquet", MANY, times=None))
pl.from_pandas((4 * MANY).astype("Int64").assign(note="x", at=TIMES)).write_parquet(case("many-time-last.parquet", 4 * MANY))
MANY.assign(last=[np.inf] + [1] * 47).to_parquet(case("many-infinite.parquet", refusal="row 0.*last.*not a finite"))
IDS = WIDE.set_axis([2**60 + 1, 2**60 + 2, 2**60 + 3], axis=1)
long(IDS).astype({"station": "int64"}).to_parquet(case("long-ids.parquet", IDS))

for unit in ["s", "ms", "us", "ns"]:
    everywhere(f"unit-{unit}", WIDE.set_axis(TIMES.as_unit(unit)))
ZONES = ["UTC", "Asia/Shanghai", "Europe/Berlin", "CET", dt.timezone(dt.timedelta(hours=-3.5)), zoneinfo.ZoneInfo("Japan"),
         dateutil.tz.gettz("America/New_York"), dateutil.tz.tzutc(), dateutil.tz.tzoffset(None, 19800)]
for number, zone in enumerate(ZONES):
    zoned = WIDE.tz_localize("UTC").tz_convert(zone)
    everywhere(f"zone-{number}", zoned, parquet=number < 6)
    zoned.reset_index().to_hdf(case(f"zone-column-{number}.h5", zoned), key="df", format="table")
    long(zoned).set_index(["time", "station"]).to_hdf(case(f"zone-long-{number}.h5", zoned), key="df", format="table")
    if number < 4:
        pl.from_pandas(long(zoned)).write_parquet(case(f"polars-zone-{number}.parquet", zoned))
for frequency in ["min", "h", "D", "B", "W", "W-WED", "M", "Q", "Q-MAR", "Y", "Y-JUN"]:
    periods = pd.period_range("2024-03-13", periods=48, freq=frequency)
    everywhere(f"period-{frequency}", WIDE.set_axis(periods), WIDE.set_axis(periods.start_time))
everywhere("durations", WIDE.apply(pd.to_timedelta, unit="s"), WIDE)
REPEATED = WIDE.set_axis(["A", "A", "B"], axis=1)
REPEATED.to_hdf(case("repeated-names.h5", REPEATED), key="df", format="table")
everywhere("number-names", WIDE.set_axis([773869, 767541, 5], axis=1))
everywhere("fraction-names", WIDE.set_axis([1.5, 2.5, 0.25], axis=1))
everywhere("mixed-types", WIDE.assign(**{"Côte": np.arange(48) % 7}))
LEVELS = pd.MultiIndex.from_tuples([("N", "in"), ("N", "out"), ("S", "in")])
everywhere("levels", WIDE.set_axis(LEVELS, axis=1), names=["N in", "N out", "S in"])
everywhere("across", WIDE.tz_localize("Asia/Shanghai").T, WIDE.tz_localize("Asia/Shanghai"), parquet=False)
WIDE.set_axis(pd.Index([np.str_(name) for name in NAMES], object), axis=1).to_hdf(case("numpy-names.h5"), key="df", format="table")
WIDE.to_hdf(case("data-columns.h5"), key="df", format="table", data_columns=["North"])
DAYS = pd.date_range("2024-03-01", periods=48)
WIDE.set_axis(DAYS.date).to_hdf(case("dates-fixed.h5", WIDE.set_axis(DAYS)), key="df")
WIDE.set_axis(DAYS.date).to_parquet(case("dates.parquet", WIDE.set_axis(DAYS)))
WIDE.set_axis(DAYS.date).to_hdf(case("dates-table.h5", refusal="to_datetime"), key="df", format="table")
WIDE.to_hdf(case("blosc.h5", refusal="packed with blosc"), key="df", complib="blosc", complevel=5)
long(WIDE).astype({"station": object}).to_hdf(case("pickled.h5", refusal="pickled"), key="df")

flow = xr.DataArray(VALUES, {"time": TIMES, "station": NAMES}, name="flow")
flow.to_netcdf(case("time-station.nc"))
flow.T.to_netcdf(case("station-time.nc"))
flow.rename(time="valid", station="where").to_netcdf(case("other-names.nc"))
flow.isel(time=slice(None, None, -1)).to_netcdf(case("backwards.nc"))
flow.drop_isel(time=7).to_netcdf(case("absent-step.nc", WIDE.drop(TIMES[7]).reindex(TIMES)))
flow.expand_dims(level=[2], axis=1).to_netcdf(case("one-level.nc", names=[f"2 / {name}" for name in NAMES]))
flow.drop_vars("station").assign_coords(label=("station", NAMES), lat=("station", [1.0, 2, 3])).to_netcdf(case("side-names.nc"))
flow.to_netcdf(case("characters.nc"), format="NETCDF4_CLASSIC", unlimited_dims=["time"])
flow.to_netcdf(case("packed.nc"), encoding={"flow": {"dtype": "int16", "scale_factor": 0.25, "add_offset": 5, "_FillValue": -1, "zlib": True}})
flow.to_netcdf(case("missing-value.nc"), encoding={"flow": {"dtype": "float32", "missing_value": -999.9, "_FillValue": None}})
for form in ["CLASSIC", "64BIT_OFFSET", "64BIT_DATA"]:
    with netCDF4.Dataset(case(f"classic-{form}.nc", 4 * WIDE, names=None), "w", format=f"NETCDF3_{form}") as file:
        file.title = "odd"
        file.createDimension("t", None), file.createDimension("x", 3)
        file.createVariable("flow", "i2", ("t", "x"))[:] = np.ma.masked_invalid(4 * VALUES)
        file.createVariable("t", "i4", "t").units = "hours since 2024-03-30 06:00"
        file["t"][:] = range(48)
with netCDF4.Dataset(case("classic-lone-record.nc", 4 * WIDE, names=None, times=None), "w", format="NETCDF3_CLASSIC") as file:
    file.createDimension("time", None), file.createDimension("x", 3)
    file.createVariable("flow", "i2", ("time", "x"))[:] = np.ma.masked_invalid(4 * VALUES)
flow.T.to_netcdf(case("classic-names.nc"), format="NETCDF3_64BIT")
flow.to_netcdf(case("classic-packed.nc"), format="NETCDF3_CLASSIC", unlimited_dims=["time"],
               encoding={"flow": {"dtype": "int16", "scale_factor": 0.25, "_FillValue": -1}})
flow.to_dataset().assign(time_bnds=(("time", "nv"), np.zeros((48, 2), "M8[s]"))).to_netcdf(case("bounds.nc"))
flow.to_dataset().assign(speed=flow).to_netcdf(case("two-variables.nc", refusal="choose one with"))
for number, units in enumerate(["days since 1900-1-1", "seconds since 1970-01-01T00:00:00Z", "hours since 1-1-1 00:00:0.0"]):
    with netCDF4.Dataset(case(f"unwritten-{number}.nc", 4 * WIDE, names=None), "w") as file:
        file.createDimension("t", None), file.createDimension("x", 3)
        file.createVariable("t", "f8", "t").units = units
        file["t"][:] = netCDF4.date2num(TIMES.to_pydatetime(), units, "standard")
        file.createVariable("flow", ["i2", "i4", "f4"][number], ("t", "x"))[:] = np.ma.masked_invalid(4 * VALUES)


def stations(file, form="NETCDF3_CLASSIC", along="time", times=range(48), **attributes):
    """A file of the CF conventions, whose variable `flow` is still to make."""
    made = netCDF4.Dataset(file, "w", format=form)
    made.createDimension(along, None if form == "NETCDF4" else len(times)), made.createDimension("x", 3), made.createDimension("n", 12)
    made.createVariable("time", "f8", along).setncatts({"units": "hours since 2024-03-30 06:00", **attributes})
    made["time"][:] = times
    return made


def flows(made, kind="f8", values=VALUES, axes=("time", "x"), **attributes):
    variable = made.createVariable("flow", kind, axes)
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    variable[: len(values)] = values


def letters(made, name, texts, encoding="utf-8", **attributes):
    made.createVariable(name, "S1", ("x", "n"))[:] = np.array([text.encode(encoding) for text in texts], "S12").view("S1").reshape(3, 12)
    made[name].setncatts(attributes)


for form in ["NETCDF3_CLASSIC", "NETCDF4"]:
    for number, valid in enumerate([{"valid_min": np.int16(0)}, {"valid_range": np.int16([0, 5000])}, {"valid_min": 0.5}]):
        with stations(case(f"valid-{number}-{form}.nc", names=None), form) as file:
            flows(file, "i2", np.nan_to_num(4 * VALUES, nan=-9999), scale_factor=0.25, **valid)
    with stations(case(f"unsigned-{form}.nc", WIDE.fillna(0) // 2, names=None), form) as file:
        flows(file, "i1", (np.nan_to_num(VALUES) // 2).astype("u1").view("i1"), _Unsigned="true", valid_max=np.int8(-6))
    with stations(case(f"empty-missing-value-{form}.nc", WIDE.fillna(0), names=None), form) as file:
        flows(file, values=np.nan_to_num(VALUES), missing_value="")
    for named in [{}, {"coordinates": "kind id"}]:
        with stations(case(f"ids-{len(named)}-{form}.nc"), form) as file:
            flows(file, **named), letters(file, "kind", ["bus"] * 3), letters(file, "id", NAMES, cf_role="timeseries_id")
            file.createVariable("x", "i4", "x")[:] = range(3)
    for encoding, names in [("latin-1", ["Côte", "Cité", "B"]), ("gbk", ["西单", "A", "B"])]:
        with stations(case(f"{encoding}-{form}.nc", names=names), form) as file:
            flows(file, coordinates="id"), letters(file, "id", names, encoding, _Encoding=encoding)
    with stations(case(f"time-on-obs-{form}.nc", names=None), form, "obs") as file:
        flows(file, values=VALUES.T, axes=("x", "obs"), coordinates="time")
    with stations(case(f"absolute-{form}.nc", names=None), form, times=TIMES.strftime("%Y%m%d").astype(int) + TIMES.hour / 24,
                  units="day as %Y%m%d.%f") as file:
        flows(file)
    kept = np.r_[:10, 16:48]
    for number, clock in enumerate([{"units": "hours"}, {"calendar": "noleap"}]):
        with stations(case(f"own-clock-{number}-{form}.nc", WIDE.iloc[kept].reindex(TIMES), names=None,
                           times=[str(45000 + hour) for hour in range(48)]), form, times=45000 + kept, **clock) as file:
            flows(file, values=VALUES[kept])
    for name, along, attribute in [("contiguous", "x", {"sample_dimension": "obs"}), ("indexed", "obs", {"instance_dimension": "x"})]:
        with stations(case(f"ragged-{name}-{form}.nc", refusal="ragged array"), form, "obs") as file:
            flows(file, values=VALUES[:, 0], axes="obs", coordinates="time")
            file.createVariable("which", "i4", along).setncatts(attribute)
    with stations(case(f"times-of-each-{form}.nc", refusal="list of times for each"), form, "obs", units="1") as file:
        file.createVariable("at", "f8", ("obs", "x")).units = "hours since 2024-03-30"
        flows(file, axes=("obs", "x"), coordinates="at")
with stations(case("short-variable.nc", WIDE[:40].reindex(TIMES), names=None), "NETCDF4") as file:
    flows(file, values=VALUES[:40])
flow.assign_coords(station=list(IDS)).to_netcdf(case("long-ids.nc", IDS))

SHANGHAI = WIDE.tz_localize("Asia/Shanghai")
SHANGHAI.to_parquet(case("fastparquet-zone.parquet", SHANGHAI), engine="fastparquet")
WIDE.apply(pd.to_timedelta, unit="s").to_parquet(case("fastparquet-durations.parquet"), engine="fastparquet")
WIDE.reset_index().rename_axis("obs").to_parquet(case("named-range.parquet"))
WIDE.reset_index().set_axis(pd.RangeIndex(5, 53, name="obs")).to_parquet(case("named-later-range.parquet"))
NOTED = WIDE.copy()
NOTED.attrs = {"low": -np.inf, "high": np.nan, "note": 'a "NaN"'}
NOTED.to_parquet(case("attributes.parquet"))
pq.write_table(pa.table([TIMES, *VALUES.T], names=["time", "A", "A", "B"]), case("twins.parquet", refusal='two columns named "A"'))
long(WIDE).to_parquet(case("parts-by-station"), partition_cols=["station"], index=False)
MANY.assign(month=TIMES.month, day=TIMES.day).to_parquet(case("parts-by-day", MANY), partition_cols=["month", "day"])
for folder, second in [(case("plain-parts"), WIDE[30:]), (case("unlike-parts", refusal="differ in their columns"), MANY[30:])]:
    os.mkdir(folder), open(f"{folder}/_SUCCESS", "w").close()
    WIDE[:30].to_parquet(f"{folder}/part-0.parquet", row_group_size=20), second.to_parquet(f"{folder}/part-1.parquet")
os.mkdir(case("no-parts", refusal="no .parquet parts"))

WIDE.to_excel(case("plain.xlsx"))
WIDE.set_axis(LEVELS, axis=1).to_excel(case("levels.xlsx", names=["N in", "N out", "S in"]))
long(WIDE).set_index(["station", "time"]).to_excel(case("merged-names.xlsx"))
NUMBERED = WIDE.set_axis([11, 12, 13], axis=1)
long(NUMBERED).rename(columns={"station": "Zst"}).set_index(["Zst", "time"]).to_excel(case("merged-ids.xlsx", NUMBERED))
book = openpyxl.load_workbook("plain.xlsx")
book.active["C4"] = "=B4*2"
book.save(case("formula.xlsx", refusal="cell C4 .* recalculate"))

pq.write_table(pa.table({f"s{sensor}": pa.nulls(3_000_000, pa.int8()) for sensor in range(90)}), case("huge.parquet", refusal="3000000 x 90.*the limit"))
with open("cases.json", "w") as file:
    json.dump(cases, file)
