"""Many offices print a dash for nobody, and others for a figure that is not known."""

import pandas as pd

from popcore.errors import FileRefusal, MissingFigure
from popcore.reader import words as w
from popcore.reader.groups import TOTAL, UNKNOWN, differs, figures_by_sex, finest, rounding

OLDEST, FEW = 90, 20  # from this age, and after so few persons, an age may well hold nobody


def _dashes(cells: pd.DataFrame) -> pd.Series:
    return (cells["text"].map(w.plain) == "-") & cells["value"].isna()


def with_dashes_as_zero(cells: pd.DataFrame, persons: float, remarks: list[str]) -> pd.DataFrame:
    """The cells with 0 for each dash, if the figures show that it means nobody.

    `persons` is what one printed unit stands for.
    """
    dashes = _dashes(cells)
    if not dashes.any():
        return cells
    zeroed = cells.assign(value=cells["value"].mask(dashes, 0))
    if _totals_agree(zeroed):
        why = "the totals agree"
    elif _after_few(cells, dashes, persons):
        why = f"they stand only from age {OLDEST} on, after very small counts"
    else:
        return cells
    remarks.append(f"Read the dashes as nobody, since {why}.")
    return zeroed


def _totals_agree(cells: pd.DataFrame) -> bool:
    grain = rounding(cells["value"])
    for figures in figures_by_sex(cells[cells["sex"] != "both"], []).values():
        run = finest(figures, 0)
        summed = sum(figures[group] for group in run) + figures.get(UNKNOWN, 0)
        if not figures.get(TOTAL, 0) > 0 or differs(summed, figures[TOTAL], len(run), grain):
            return False
    return True


def _after_few(cells: pd.DataFrame, dashes: pd.Series, persons: float) -> bool:
    starts = cells["age"].map(lambda label: (w.age_of(label) or w.Age("")).start)
    for _, rows in cells.assign(start=starts, dash=dashes).groupby("sex"):
        first = rows.loc[rows["dash"], "start"].min()
        before = rows[rows["start"] < first].sort_values("start")["value"]
        if rows["dash"].any() and (first < OLDEST or not persons * before.iloc[-1:].max() <= FEW):
            return False
    return True


def offering_zero(refusal: FileRefusal, cells: pd.DataFrame) -> FileRefusal:
    """The refusal of a missing figure, with the option that makes a dash 0."""
    dashes = cells.loc[_dashes(cells), "text"].unique()
    if isinstance(refusal, MissingFigure) and len(dashes):
        refusal.cause += f" Only if the source says that '{dashes[0]}' means nobody, say so with"
        refusal.options = ((f"label.{dashes[0]}", "0"),)
    return refusal
