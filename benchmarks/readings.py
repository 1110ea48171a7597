"""Large files of eight columns: time over HTTP, and the reader's peak memory."""

import io
import math
import tracemalloc

import xlsxwriter

from app.readings.tables import read_readings
from benchmarks.tools import median_seconds, report, running_lab, seconds


def rows(count):
    yield ["Time (s)", *(f"T{number} (°C)" for number in range(1, 8))]
    for time in range(count):
        yield [time, *(round(25 + number + 60 * math.exp(-time / count) + time % 7 / 100, 2) for number in range(7))]


def text(count, separator=",", mark="."):
    return "\n".join(separator.join(str(cell).replace(".", mark) for cell in row) for row in rows(count)).encode()


def workbook(count):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows(count)):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def stray_workbook(cell):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        (sheet := book.add_worksheet()).write_column(0, 0, ["T (°C)", 70, 60])
        sheet.write(cell, 1)
    return file.getvalue()


clocked = b"\n".join(
    b"%d:%02d:%02d.250\t%s" % (n // 3600 % 24, n // 60 % 60, n % 60, line.partition(b"\t")[2])
    for n, line in enumerate(text(100_000, "\t").split(b"\n")[1:])
)
files = {
    "CSV": text(100_000),
    "decimal commas": text(100_000, ";", ","),
    "aligned": text(100_000, "  "),
    "clock times": clocked,
    "xlsx": workbook(100_000),
}
with running_lab() as lab, lab.client() as client:

    def post(data):
        return lambda: client.post("/api/v1/readings", content=data).raise_for_status()

    post(b"T\n1")()
    for name, data in files.items():
        report(f"100,000 rows, {name}", median_seconds(post(data), 3), "s", at_most=2)
    report("400,000 rows, CSV (19 MB)", seconds(post(text(400_000))), "s")
    report("Refusing 30 MB", seconds(lambda: client.post("/api/v1/readings", content=b"1\n" * 15_000_000)), "s")
    for name, data in {
        "a stray cell at Z1048576": stray_workbook("Z1048576"),
        "25 MB of newlines": b"\n" * 25_000_000,
        "a table in 25 MB of them": b"T\n1" + b"\n" * 25_000_000 + b"2",
        "25 MB of commas": b"1," * 12_500_000,
    }.items():
        report(
            f"Refusing {name}", seconds(lambda data=data: client.post("/api/v1/readings", content=data)), "s", at_most=2
        )
    rig = {
        "body": {"shape": "sphere", "diameter_m": 0.05},
        "material": "copper",
        "ambient_c": 20,
        "text": files["CSV"].decode(),
    }
    report("Analysing 100,000 rows", seconds(lambda: client.post("/api/v1/analyse", json=rig).raise_for_status()), "s")
for count in (25_000, 100_000):
    data = text(count)
    tracemalloc.start()
    read_readings(data)
    report(f"Peak memory for {count:,} rows", tracemalloc.get_traced_memory()[1] / 2**20, "MB")
    tracemalloc.stop()
