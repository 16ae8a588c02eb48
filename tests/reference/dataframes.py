"""Writes dataframes.json: one small table as pandas, Polars and DuckDB save it, each file in gzip and base64, for the tests of the table reader."""
import base64
import decimal
import gzip
import json
import tempfile
from pathlib import Path

import duckdb
import fastparquet
import pandas as pd
import polars as pl
import pyarrow

pd.options.future.infer_string = False
AXES = ["acc_x", "acc_y", "acc_z"]
table = pd.DataFrame({
    "time": pd.date_range("2024-03-14 10:00", periods=12, freq="20ms", unit="us"),
    "acc_x": [(i - 4) / 8 for i in range(12)],
    "acc_y": -0.5,
    "acc_z": 9.75,
    "label": ["walk"] * 6 + ["run"] * 6,
    "subject": 7,
})
rest = table.drop(columns=AXES)
utc = table.assign(time=table.time.dt.tz_localize("UTC"))
elapsed = table.assign(time=table.time - table.time[0])


def duck(changes):
    return lambda path: duckdb.from_df(table).query("t", f"copy (select * replace ({changes}) from t) to '{path}' (parquet_version v2)")


# The folder says what the first time should read as.
writers = {
    "local/pandas.parquet": table.to_parquet,
    "local/nanoseconds-as-index.parquet": table.astype({"time": "datetime64[ns]", "label": "category"}).set_index("time").to_parquet,
    "local/row-groups.parquet": lambda path: table.to_parquet(path, row_group_size=5, compression="zstd", data_page_version="2.0"),
    "local/half-floats.parquet": table.astype(dict.fromkeys(AXES, "float16")).to_parquet,
    "local/decimals.parquet": table.assign(acc_x=table.acc_x.map(decimal.Decimal)).to_parquet,
    "local/byte-labels.parquet": table.assign(label=table.label.str.encode("utf8"), photo=[b"\x89PNG\0"] * 12, tags=[[1, 2]] * 12).to_parquet,
    "local/date-and-time.parquet": table.assign(date=table.time.dt.date, time=table.time.dt.time).to_parquet,
    "local/midnight-and-time.parquet": table.assign(date=table.time.dt.normalize(), time=table.time.dt.time).to_parquet,
    "local/structure.parquet": rest.assign(acc=table[AXES].set_axis(list("xyz"), axis=1).to_dict("records")).to_parquet,
    "local/vector.parquet": rest.assign(acc=table[AXES].values.tolist()).to_parquet,
    "local/missing.parquet": table.reindex([*range(6), 99, *range(6, 12)]).to_parquet,
    "local/fastparquet.parquet": lambda path: table.to_parquet(path, engine="fastparquet"),
    "local/polars.parquet": pl.from_pandas(table).write_parquet,
    "local/duckdb.parquet": duck("acc_x::decimal(6, 3) as acc_x, acc_z::decimal(32, 2) as acc_z, subject::utinyint as subject"),
    "utc/milliseconds.parquet": utc.astype({"time": "datetime64[ms, UTC]"}).to_parquet,
    "utc/int96.parquet": lambda path: utc.to_parquet(path, use_deprecated_int96_timestamps=True),
    "elapsed/pandas.parquet": elapsed.to_parquet,
    "elapsed/fastparquet.parquet": lambda path: elapsed.to_parquet(path, engine="fastparquet"),
    "elapsed/duckdb.parquet": duck("time - timestamp '2024-03-14 10:00:00' as time"),
    "elapsed/pandas.csv": elapsed.to_csv,
    "local/time-as-index.json": lambda path: table.set_index("time").to_json(path, date_format="iso"),
    "local/split-time-as-index.json": lambda path: table.set_index("time").to_json(path, orient="split", date_format="iso"),
    **{f"local/{layout}.json": lambda path, layout=layout: table.to_json(path, orient=layout, date_format="iso")
       for layout in ["columns", "index", "records", "split", "table"]},
}
files = {}
with tempfile.TemporaryDirectory() as folder:
    for name, write in writers.items():
        path = Path(folder, name.replace("/", "-"))
        write(path)
        files[name] = base64.b64encode(gzip.compress(path.read_bytes(), mtime=0)).decode()
versions = {library.__name__: library.__version__ for library in (pd, pyarrow, fastparquet, pl, duckdb)}
Path(__file__).with_suffix(".json").write_text(json.dumps({**versions, "files": files}, indent=1) + "\n")
