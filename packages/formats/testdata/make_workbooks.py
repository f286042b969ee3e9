"""Writes the workbooks that tables/xlsx_test.ts reads. Needs openpyxl."""
from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HERE = Path(__file__).parent

book = Workbook()
book.epoch = CALENDAR_MAC_1904
book.active.append(["job", "day", "time", "month", "size"])
book.active.append(["a", date(2024, 2, 29), timedelta(hours=36), date(2024, 3, 1), 2])
book.active.append(["b", date(1999, 12, 31), timedelta(hours=6), date(2024, 4, 1), 3])
book.active["C3"].number_format = "[h]:mm"
for cell in ("D2", "D3"):
    book.active[cell].number_format = 'm"月"'
book.save(HERE / "dates1904.xlsx")

book = Workbook()
for row in (["job", "size", "double"], ["a", 2, "=2*B2"], ["b", 3, "=2*B3"]):
    book.active.append(row)
book.save(HERE / "formulas.xlsx")
