"""Tables in which each age stands alone on a row, over the rows that hold its figures."""

from collections.abc import Iterator
from dataclasses import replace

from popcore.reader import words as w
from popcore.reader.ages import is_chain
from popcore.reader.files import Rows, Sheet


def _lone(row: list[str]) -> str:
    """The first cell of a row that has no other."""
    return row[0].strip() if row and not any(cell.strip() for cell in row[1:]) else ""


def with_ages_in_a_column(sheet: Sheet) -> Sheet | None:
    """The sheet with each such age beside its figures, in a new first column; or else None."""
    if not is_chain({label for row in sheet.head if (label := _lone(row))}, guess=True):
        return None
    return replace(sheet, head=list(_moved(iter(sheet.head))), rows=_moved(sheet.rows))


def _moved(rows: Rows) -> Iterator[list[str]]:
    age = ""
    for row in rows:
        label = _lone(row)
        if label and (w.age_of(label) or (age and label[0].isdigit())):
            age = label
            yield []
        else:
            yield row if label else [age, *row]
