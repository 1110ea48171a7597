"""Workbooks' own habits, and files that would be far larger once they were read."""

import io
import resource
import signal
import struct
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter
from xlwt.CompoundDoc import XlsDoc

from app.errors import InputError, TooLargeError, TryLaterError
from app.readings.class_lists import read_class_list
from app.readings.tables import read_readings
from app.web.uploads import reading_room
from tests.readings.test_tables import ods


def excel_95(values, number_format):
    """Each record is its code, its length and its data (OpenOffice's account of BIFF5)."""

    def record(code, data=b""):
        return struct.pack("<HH", code, len(data)) + data

    def start(kind):
        return record(0x809, struct.pack("<4H", 0x500, kind, 1, 1995))

    head = start(5) + record(0x42, struct.pack("<H", 1252))
    head += record(0x41E, struct.pack("<HB", 20, len(number_format)) + number_format.encode())
    head += record(0xE0, struct.pack("<HH12x", 0, 20))
    cells = b"".join(record(0x203, struct.pack("<3Hd", row, 0, 0, value)) for row, value in enumerate(values))
    head += record(0x85, struct.pack("<IHB", len(head) + 16, 0, 1) + b"A") + record(0xA)
    XlsDoc().save(file := io.BytesIO(), head + start(0x10) + cells + record(0xA))
    return file.getvalue()


def test_excel_95_s_number_formats_are_not_dates_but_its_times_are_times():
    assert read_readings(excel_95([19.5, 94.7], "0.0")).columns[0].values == [19.5, 94.7]
    assert read_readings(excel_95([0.5, 0.5 + 90 / 86_400], "h:mm:ss")).columns[0].values == [0, 90]


def workbook(stray=None, is_filled=True):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        for name, values in (("Short", [70]), ("Long", [60, 50, 40])):
            (sheet := book.add_worksheet(name)).write_column(0, 0, ["T (°C)", *values])
        if stray:
            sheet.write(stray, 1 if is_filled else None, book.add_format({"bold": True}))
    return file.getvalue()


def test_a_sheet_can_be_chosen():
    assert (read_readings(workbook()).sheet, read_readings(workbook()).sheets) == ("Long", ["Short", "Long"])
    assert read_readings(workbook(), sheet="Short").columns[0].values == [70]
    with pytest.raises(InputError, match="Short, Long"):
        read_readings(workbook(), sheet="Other")


@pytest.mark.parametrize("stray", ["Z1048576", "A1048576", "XFD9000"])
def test_a_stray_cell_is_refused_before_the_sheet_is_expanded_unless_it_is_empty(stray, monkeypatch):
    assert read_readings(workbook(stray, is_filled=False)).rows == 3
    monkeypatch.setattr("app.readings.workbooks.CalamineWorkbook", None)
    with pytest.raises(TooLargeError, match="stray cells"):
        read_readings(workbook(stray))


def test_so_is_one_in_an_opendocument_sheet():
    with zipfile.ZipFile(io.BytesIO(ods([["T"], [1], [2]]))) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        gap = b'</table:table-row><table:table-row table:number-rows-repeated="900000"/>'
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table-row>", gap, 1))
    with pytest.raises(TooLargeError, match="row 900,003"):
        read_readings(file.getvalue())


@pytest.mark.parametrize(
    ("before", "filler", "after", "cause"),
    [
        (b"", b"\n", b"", "No table"),
        (b"T\n1", b"\r", b"2", "lines"),
        (b"T\n1", b",", b"2", "Row 2 is longer"),
        (b"T\n", b"," * 40 + b"\n", b"2", "empty lines"),
    ],
    ids=range(4),
)
def test_a_file_of_filler_is_refused_with_the_cause(before, filler, after, cause):
    with pytest.raises((InputError, TooLargeError), match=cause):
        read_readings(before + filler * (12_000_000 // len(filler)) + after)


def test_empty_rows_after_a_table_do_not_matter():
    assert read_readings(b"a,b\n1,2\n3,\n" + b",\r\n" * 3_000_000).rows == 2


def test_a_helper_that_is_killed_is_the_lab_s_fault_and_not_the_file_s():
    room = reading_room()
    with pytest.raises(TryLaterError):
        room.submit(signal.raise_signal, signal.SIGKILL).result()
    with pytest.raises(InputError, match="memory"):
        room.submit(bytearray, 2**33).result()
    assert room.submit(len, "next").result() == 4
    room.close()


def test_the_helper_works_under_a_hard_limit_below_its_own():
    code = "from app.web.uploads import reading_room as r; print(r().submit(len, 'read').result())"
    done = subprocess.run(
        [sys.executable, "-c", code],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30)),
        capture_output=True,
        text=True,
    )
    assert done.stdout == "4\n", done.stderr


@pytest.mark.parametrize(("encoding", "codes"), [("cp1252", ["encoding_guessed"]), ("utf-8", []), ("utf-16", [])])
def test_a_class_list_whose_encoding_had_to_be_guessed_says_so(encoding, codes):
    assert [one.code for one in read_class_list("ID,Name\n1,Étudiant 1\n".encode(encoding)).warnings] == codes
