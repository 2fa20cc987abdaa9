"""The invented population of the samples, as text to lay out in other ways."""

from pathlib import Path

import popcore as pc
from popcore.reader import read_population

SAMPLES = Path(__file__).parent / "samples"
CLEAN = read_population(SAMPLES / "clean.csv")
LABELS = [label.replace("–", "-") for label in pc.age_labels(CLEAN.index)]
MALE, FEMALE = (CLEAN[sex].astype(int).tolist() for sex in pc.SEXES)


def rows(pattern):
    """A line for each group: {a} its label, {x} its first age, {n} its number, and its counts."""
    groups = enumerate(zip(LABELS, MALE, FEMALE, strict=True))
    return "".join(
        pattern.format(a=a, x=5 * i, n=i + 1, m=m, f=f, t=m + f) + "\n" for i, (a, m, f) in groups
    )


def across(pattern, values):
    return ",".join(map(pattern.format, values))


PLAIN = "Age,Male,Female\n" + rows("{a},{m},{f}")
OTHER = "Age,Male,Female\n" + rows("{a},1{n},2{n}")
