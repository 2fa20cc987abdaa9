"""Workbooks in Excel's XML of 2003, which some offices deliver under the name .xls."""

from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
SS = f"{{{NAMESPACE}}}"
WIDEST, LONGEST = 16_384, 1_048_576  # the most columns and rows that Excel allows


def is_old_xml(start: bytes) -> bool:
    """Whether a file starts as such a workbook. One that defines entities is not taken for one."""
    is_markup = start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
    return is_markup and NAMESPACE.encode() in start[:4000] and b"<!DOCTYPE" not in start


def worksheets(stream: IO[bytes]) -> Iterator[tuple[str, list[list[str | float]]]]:
    """Each sheet's name and rows. Bad XML raises SyntaxError."""
    rows: list[list[str | float]] = []
    for _, element in iterparse(stream):
        if element.tag == f"{SS}Row":
            rows += [[]] * (_count(element, "Index", LONGEST) - 1 - len(rows))
            rows.append(_cells(element))
            element.clear()
        elif element.tag == f"{SS}Worksheet":
            yield element.get(f"{SS}Name", ""), rows
            rows = []


def _cells(row: Element) -> list[str | float]:
    cells: list[str | float] = []
    for cell in row.iterfind(f"{SS}Cell"):
        cells += [""] * (_count(cell, "Index", WIDEST) - 1 - len(cells))
        cells += [_value(cell.find(f"{SS}Data")), *[""] * _count(cell, "MergeAcross", WIDEST)]
    return cells


def _value(data: Element | None) -> str | float:
    text = "" if data is None else "".join(data.itertext())
    try:
        return float(text) if data is not None and data.get(f"{SS}Type") == "Number" else text
    except ValueError:
        return text


def _count(element: Element, attribute: str, most: int) -> int:
    """A whole number in an attribute, or 0 if there is none."""
    text = element.get(f"{SS}{attribute}", "0")
    if not text.isdecimal() or int(text) > most:
        raise SyntaxError(f"{attribute} is {text}")
    return int(text)
