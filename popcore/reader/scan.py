"""A pass over a sheet that keeps the rows of figures that were asked for, and notes the rest."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import chain, islice
from operator import itemgetter

from popcore.errors import FileRefusal
from popcore.reader import words as w
from popcore.reader.choices import JOIN, matches, matches_year
from popcore.reader.files import Sheet, sheet_of, worksheet_of
from popcore.reader.headings import Row
from popcore.reader.layout import Layout, unpacked
from popcore.reader.named import spellings
from popcore.reader.numbers import is_missing, is_number
from popcore.reader.publishers import END_OF_TABLE
from popcore.reader.statement import ADDING, SKIP, Statement

MOST_CELLS = 400_000


@dataclass
class Scan:
    """What a pass over a file has met, whether or not it was asked for."""

    seen: dict[str, dict] = field(default_factory=dict)  # of each option, every value: matched?
    notes: list[str] = field(default_factory=list)  # titles and footnotes
    remarks: list[str] = field(default_factory=list)
    kept: int = 0
    named: dict[str, set[str]] = field(default_factory=dict)  # by heading, labels like the place
    below: Sheet | None = None  # the rest of a sheet, from where other headings start

    def meets(self, option: str, value: object, wanted: bool) -> bool:
        """Record a value of an option, and pass on whether it is wanted."""
        values = self.seen.setdefault(option, {})
        values[value] = wanted or values.get(value, False)
        return wanted

    def note(self, cells: list[str]) -> None:
        """Keep a row of words, unless there are very many."""
        if cells and len(self.notes) < 1000:
            self.notes.append(" ".join(cells))


def rows_of(
    sheet: Sheet, layout: Layout, statement: Statement, scan: Scan
) -> Iterator[tuple[int, str, Row]]:
    """The line, section title and cells of each row of the wanted place, year and values."""
    is_wanted, above = _filter(layout, statement, scan), [""] * len(layout.headings)
    rows = _table_rows(sheet, layout, scan)
    for line, section, row in _with_centred_labels(rows, layout) if layout.centred else rows:
        for i in layout.merged:
            row[i] = above[i] = row[i].strip() or above[i]
        if is_wanted(row):
            _check_not_long(line, row, sheet, layout, statement)
            beside = [*(row[i] for i in layout.notes), *row[len(layout.headings) :]]
            for cell in filter(w.unit_in, filter(None, beside)):
                scan.note([cell])
            yield line, section, [cell.strip() for cell in row[: len(layout.headings)]]


def _with_centred_labels(
    rows: Iterator[tuple[int, str, Row]], layout: Layout
) -> Iterator[tuple[int, str, Row]]:
    """The rows, each with the labels that stand once somewhere in its run of sexes."""
    for run in _runs_of_sexes(rows, layout.roles["sex"]):
        for i in layout.centred:
            label = next((row[i] for _, _, row in run if row[i].strip()), "")
            for _, _, row in run:
                row[i] = row[i].strip() or label
        yield from run


def _runs_of_sexes(
    rows: Iterator[tuple[int, str, Row]], at: int
) -> Iterator[list[tuple[int, str, Row]]]:
    """The rows in runs, each of which ends when a sex comes again."""
    run: dict[str, tuple[int, str, Row]] = {}
    for line, section, row in rows:
        if (sex := row[at].strip()) in run:
            yield list(run.values())
            run = {}
        run[sex] = line, section, row
    yield list(run.values())


def _filter(layout: Layout, statement: Statement, scan: Scan) -> Callable[[Row], bool]:
    """A test of whether a row is wanted, which sees each set of labels only once."""
    year, places = layout.roles.get("year"), layout.places
    selected = {i: w.key(name) for i, name in enumerate(layout.headings)}
    chosen = {key for key, value in statement.select.items() if value not in ADDING}
    selected = {i: key for i, key in selected.items() if key in chosen}
    # A place may be named under a heading that is not known.
    unknown = layout.names if statement.place else []
    skipping = layout.others if SKIP in statement.labels.values() else []
    watched = [*places, *unknown, *skipping, *selected, *([] if year is None else [year])]
    labels = itemgetter(*watched, *watched[:1]) if watched else lambda row: ()

    @cache
    def is_place(label: str) -> bool:
        return matches(label, statement.place)

    @cache
    def is_like_place(label: str) -> bool:
        return bool(spellings([label], statement.place))

    @lru_cache(maxsize=1 << 17)
    def is_wanted(values: tuple[str, ...]) -> bool:
        row = {i: value.strip() for i, value in zip(watched, values, strict=False)}
        if skipped := [label for label in row.values() if statement.meaning(label) == SKIP]:
            scan.remarks.append(f"Left out the rows labelled '{skipped[0]}'.")
            return False
        for i in unknown:
            if is_like_place(row[i]):
                scan.named.setdefault(layout.headings[i], set()).add(row[i])
        named = any(is_place(row[i]) for i in [*places, *unknown]) or not statement.place
        if places and not scan.meets("place", tuple(row[i] for i in places), named):
            return False
        if year is not None:
            dated = matches_year(row[year], statement.year or row[year])
            if not scan.meets("year", row[year], dated):
                return False
        return all(
            scan.meets(f"={key}", row[i], matches(row[i], statement.select[key]))
            for i, key in selected.items()
        )

    return lambda row: is_wanted(labels(row))


def _table_rows(sheet: Sheet, layout: Layout, scan: Scan) -> Iterator[tuple[int, str, Row]]:
    """Each row of figures, with the words that last stood above it as its section."""
    width, first = len(layout.headings), min(layout.figures)
    headings = {row[first] for row in layout.stack}
    ages = layout.roles.get("age", first)
    age_headings = {row[ages] for row in layout.stack} - {""}
    section, rows = "", islice(sheet.rows, layout.start, None)
    words: list[tuple[str, Row]] = []  # the rows since the last figures, and their kinds
    for line, cells in enumerate(rows, sheet.skipped + layout.start + 1):
        row = unpacked(cells, layout.packed) if layout.packed else cells
        plain = len(row) >= width and row[first][:1].isdigit() and row[first] not in headings
        plain = plain and row[ages] not in age_headings
        if plain and not words:  # nearly every row of a large file
            yield line, section, row
            continue
        kind = "figures" if plain else _kind(row, layout)
        if kind == "end":
            return
        if kind == "other headings" and line > sheet.skipped + 1:
            # Its titles go with it, but never so many that it starts where this table did.
            titles = [row for _, row in words[-6:]] if layout.start else []
            rest = chain(titles, [cells], rows)
            above = worksheet_of(sheet.name) if sheet.skipped else sheet.name.strip()
            scan.below = sheet_of(f"{above} line {line}".strip(), sheet.separator, rest)
            scan.below.skipped = line - len(titles) - 1
            return
        if kind != "figures":
            words = [*words[-20:], (kind, row)]
            scan.note([cell.strip() for cell in row if cell.strip() and kind == "words"])
            continue
        if words:
            section, words = _section(words, width) or section, []
        if sheet.separator and len(row) <= max(layout.figures):
            _check_short(line, row, layout, scan)
        else:
            yield line, section, row + [""] * (width - len(row))


def _is_age_heading(row: Row, layout: Layout) -> bool:
    at = layout.roles.get("age")
    if at is None or at >= len(row) or not row[at]:
        return False
    return any(row[at].strip() == heading[at] for heading in layout.stack)


def _kind(row: Row, layout: Layout) -> str:
    """What a row is: figures, blank, words, the headings again, other headings, or the end."""
    width = len(layout.headings)
    cells = [cell.strip() for cell in [*row, *[""] * width][:width]]
    given = [cell.strip() for cell in row if cell.strip()]
    if not given:
        return "blank"
    if w.key(given[0]) == END_OF_TABLE:
        return "end"
    if cells in layout.stack or _repeats_headings(cells, layout) or _heads_sexes(cells, layout):
        return "headings"
    if len(given) < 2:
        return "figures" if w.age_of(given[0]) and not w.sex_of(given[0]) else "words"
    if _are_other_headings(cells, layout):
        return "other headings"
    figures = [cells[i] for i in layout.figures]
    aged = "age" in layout.roles and w.age_of(cells[layout.roles["age"]])
    blanked = any(figures) and all(map(is_missing, figures))
    short = len(row) < width and sum(map(is_number, row)) > 2
    return "figures" if aged or blanked or short or any(map(is_number, figures)) else "words"


def _heads_sexes(cells: Row, layout: Layout) -> bool:
    """Whether a row has the heading of the sexes again, and no other years."""
    at = layout.roles.get("sex")
    if at is None or not cells[at] or cells[at] not in [row[at] for row in layout.stack]:
        return False
    return all(cells[i] in [row[i] for row in layout.stack] for i in layout.figures)


def _repeats_headings(cells: Row, layout: Layout) -> bool:
    """Whether a row gives the headings again, less some, such as a note that stood beside them."""
    if not _is_age_heading(cells, layout):
        return False
    given = [i for i, cell in enumerate(cells) if cell]
    return len(given) > 1 and any(all(cells[i] == row[i] for i in given) for row in layout.stack)


def _are_other_headings(cells: Row, layout: Layout) -> bool:
    """Whether a row heads the columns anew, with another sex or year."""
    if any(is_number(cells[i]) and not w.year_of(cells[i]) for i in layout.figures):
        return False
    for i, column in layout.figures.items():
        if w.sex_of(cells[i]) in {"male", "female"} - {column.sex}:
            return True
        if _is_age_heading(cells, layout) and column.year and w.year_of(cells[i]):
            return w.year_of(cells[i]) != w.year_of(column.year)
    return False


def _section(words: list[tuple[str, Row]], width: int) -> str:
    """The title that some rows of words give to the rows under them."""
    rows = [[cell.strip() for cell in row] for kind, row in words if kind == "words"]
    titles = [list(dict.fromkeys(filter(None, row))) for row in rows]
    titles = [cells for cells in titles if len(cells) < max(2, min(4, width))]
    return JOIN.join(cell for cells in titles[-2:] for cell in cells)


def _check_short(line: int, row: Row, layout: Layout, scan: Scan) -> None:
    """Refuse a row of figures that lacks a cell, since the rest may have moved. Keep a note."""
    at = layout.roles.get("age")
    aged = at is not None and at < len(row) and w.age_of(row[at])
    numbers = sum(map(is_number, row))
    if (aged and (numbers > 1 or not is_number(row[0]) or len(row) == 1)) or numbers > 2:
        raise FileRefusal(
            f"Line {line} ({' '.join(row)[:80]}) has fewer cells than the headings. "
            "Fill in what is missing; a blank is not zero."
        )
    scan.note(row)


def _check_not_long(
    line: int, row: Row, sheet: Sheet, layout: Layout, statement: Statement
) -> None:
    """Refuse a row of text with numbers beyond the headings, since the rest may have moved."""
    beyond = row[len(layout.headings) :]
    if not sheet.separator or not any(map(is_number, filter(None, beyond))):
        return
    cause = f"Line {line} ({' '.join(row)[:80].strip()}) has more cells than the headings."
    if re.search(r"\d", beyond[0]):
        remedy = "Remove the separators inside numbers and names, or put quotes round them."
        raise FileRefusal(f"{cause} {remedy}")
    if not statement.header_row:
        remedy = "If they are only workings beside the table, state the row of its headings with"
        raise FileRefusal(f"{cause} {remedy}", ("header_row", "ROW"))
