"""Writes workbooks.json: an .xls laid out as phyphox's export is, made by xlwt and in base64, for the tests of the table reader."""
import base64
import gzip
import io
import json
from pathlib import Path

import xlwt

sheets = {
    "Accelerometer": [["Time (s)"] + [f"Acceleration {axis} (m/s^2)" for axis in "xyz"]] + [[i / 50, i / 8, -0.5, 9.75] for i in range(12)],
    "Gyroscope": [["Time (s)"] + [f"Gyroscope {axis} (rad/s)" for axis in "xyz"]] + [[i / 50, 1, 2, "NaN" if i == 5 else 3] for i in range(12)],
    "Metadata Device": [["proeprty", "value"], ["version", "1.1.16"], ["deviceModel", "Phone"]],
    "Metadata Time": [
        ["event", "experiment time", "system time", "system time text"],
        ["START", 0, 1710410400.25, "2024-03-14 11:00:00.250 UTC+01:00"],
        ["PAUSE", 0.24, 1710410400.49, "2024-03-14 11:00:00.490 UTC+01:00"],
    ],
}
book = xlwt.Workbook()
for name, rows in sheets.items():
    sheet = book.add_sheet(name)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
file = io.BytesIO()
book.save(file)
packed = base64.b64encode(gzip.compress(file.getvalue(), mtime=0)).decode()
Path(__file__).with_suffix(".json").write_text(json.dumps({"xlwt": xlwt.__VERSION__, "phyphox.xls.gz": packed}, indent=1) + "\n")
