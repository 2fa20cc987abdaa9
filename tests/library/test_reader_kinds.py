"""Kinds of layout that real files have, each imitated with the same invented population."""

import re

import numpy as np
import pandas as pd
import pytest
from invented import CLEAN, FEMALE, LABELS, MALE, OTHER, PLAIN, SAMPLES, across, rows

import popcore as pc
from popcore.errors import FileRefusal
from popcore.reader import read_fertility, read_migration, read_mortality, read_population

READ = {  # a file, and the year or place that it needs
    "a code after the place": (
        "Area,Age,M,F\n" + rows("Here (03),{a},{m},{f}\nThere (04),{a},1,2"),
        {"place": "Here"},
    ),
    "years in the titles of stacked tables": (
        f"Census of 2010\n{OTHER}\nCensus of 2020\n{PLAIN}",
        {"year": 2020},
    ),
    "fiscal years under any heading": (
        "When,Age,M,F\n" + rows("FY2019,{a},1,2\nFY2020,{a},{m},{f}"),
        {"year": 2020},
    ),
    "year, sex and age in one heading": (
        f"Place,{across('2020_M_{}', LABELS)},{across('2020_F_{}', LABELS)}\n"
        f"Here,{across('{}', MALE + FEMALE)}\n",
        {},
    ),
    "an age amid its rows of sexes": (
        "Age,Sex,Persons\n" + rows(",Total,{t}\n{a},Male,{m}\n,Female,{f}"),
        {},
    ),
    "999 for no upper limit": (PLAIN.replace("80+", "80-999"), {}),
    "Korean": ("연령,남,여\n" + rows("{a}세,{m},{f}").replace("80+세", "80세 이상"), {}),
    "Chinese": ("年龄,男,女\n" + rows("{a}岁,{m},{f}").replace("80+岁", "80岁以上"), {}),
    "young ages in words": (
        PLAIN.replace("\n0-4,", "\nLess than five years,").replace("\n5-9,", "\nFive to nine,"),
        {},
    ),
    "headings repeated without the note beside them": (
        "Sex,Age,2020,,Rates (2014-2016)\n"
        + rows("M,{a},{m},,")
        + "Sex,Age,2020,,\n"
        + rows("F,{a},{f},,"),
        {"year": 2020},
    ),
    "the lesser of the sexes, for shading a pyramid": (
        "sex,age,MYE,min\n" + rows("M,{a},{m},1{n}\nF,{a},{f},1{n}"),
        {},
    ),
    "a total that is called overall": (
        "age,origin,M,F\n" + rows("{a},overall_origin,{m},{f}\n{a},abroad,1{n},2{n}"),
        {},
    ),
    "Czech without accents": ("vek,muzi,zeny\n" + rows("{x},{m},{f}"), {}),
}
SETTLED = {  # a file, what its refusal says, and the options that then read it
    "tables that are numbered in brackets": (
        f"Table (1)\n{OTHER}\nTable (2)\n{PLAIN}",
        "Table (1); Table (2)",
        {"select": {"section": "Table (2)"}},
    ),
    "a title over each pair of sexes": (
        "Age,Persons\nLow\nMales\n"
        + rows("{a},1{n}")
        + "Low\nFemales\n"
        + rows("{a},2{n}")
        + "High\nMales\n"
        + rows("{a},{m}")
        + "High\nFemales\n"
        + rows("{a},{f}"),
        "'section': Low; High.",
        {"select": {"section": "High"}},
    ),
    "a column of sexes that is headed male": (
        "age,male,n\n" + rows("{a},1,{m}\n{a},0,{f}"),
        "--male",
        {"sex": "male", "male": 1, "female": 0},
    ),
    "each sex in several columns": (
        "Age,M_single,M_married,F_single,F_married\n" + rows("{a},{m},0,0,{f}"),
        "the value sum adds them up",
        {"select": {"column": "sum"}},
    ),
    "five-year groups that are numbered": (
        "Age group,Male,Female\n" + rows("{n},{m},{f}"),
        "--label 1=0-4 --label 2=5-9",
        {"labels": dict(enumerate(LABELS, 1))},
    ),
    "a slip in a number": (
        PLAIN.replace("163700", "1637OO"),
        "--label 1637OO=NUMBER",
        {"labels": {"1637OO": 163700}},
    ),
    "a count in brackets": (
        PLAIN.replace("163700", "(163700)"),
        "--label '(163700)=NUMBER'",
        {"labels": {"(163700)": 163700}},
    ),
}
REFUSED = {
    "groups that are only numbered": (
        "Group,Male,Female\n" + "".join(f"{n},5{n},6{n}\n" for n in range(1, 50)),
        {},
        "was taken for the ages",
    ),
    "a year on the first sex only": (
        "Year,Age,Sex,Persons\n" + rows("2020,{a},Male,{m}\n2020,{a},Total,{t}\n,{a},Female,{f}"),
        {"year": 2020},
        "Only male rows have this year",
    ),
    "a year that no title has": (
        READ["years in the titles of stacked tables"][0],
        {"year": 2015},
        "Choose from: 2010; 2020",
    ),
}


@pytest.mark.parametrize("name", READ)
def test_a_kind_is_read_at_the_first_try(name, saved):
    text, options = READ[name]
    assert read_population(saved(text), **options).equals(CLEAN)


@pytest.mark.parametrize("name", SETTLED)
def test_a_kind_is_read_with_the_options_that_its_refusal_names(name, saved):
    text, said, options = SETTLED[name]
    with pytest.raises(FileRefusal, match=re.escape(said)):
        read_population(saved(text))
    assert read_population(saved(text), **options).equals(CLEAN)


@pytest.mark.parametrize("name", REFUSED)
def test_a_kind_is_refused(name, saved):
    text, options, said = REFUSED[name]
    with pytest.raises(FileRefusal, match=re.escape(said)):
        read_population(saved(text), **options)


def test_the_year_in_the_name_of_a_sheet_is_heeded(tmp_path):
    file = tmp_path / "people.xlsx"
    with pd.ExcelWriter(file) as book:
        (CLEAN * 2).to_excel(book, sheet_name="People_2010")
        CLEAN.to_excel(book, sheet_name="People_2020")
    people = read_population(file, year=2020)
    assert people.equals(CLEAN)
    assert people.attrs["year"] == 2020
    with pytest.raises(FileRefusal, match="Choose from: 2010; 2020"):
        read_population(file, year=2015)
    with pytest.raises(FileRefusal, match="'People_2010' is not for 2020.*--year 2010"):
        read_population(file, year=2020, select={"sheet": "People_2010"})
    assert read_population(file, year=2010, select={"sheet": "People_2010"}).equals(CLEAN * 2)


def test_a_total_under_any_name_is_not_added_to_its_parts(saved):
    text = "Age,Origin,M,F\n" + rows("{a},Kaikki,{m},{f}\n{a},Here,{m},0\n{a},There,0,{f}")
    with pytest.raises(FileRefusal, match="count everyone twice.*--select Origin=Kaikki"):
        read_population(saved(text), select={"Origin": "sum"})
    assert read_population(saved(text), select={"Origin": "Kaikki"}).equals(CLEAN)


def test_adding_up_is_not_offered_for_dates(saved):
    text = "Round,Age,M,F\n" + rows("Census 2010,{a},1,2\nCensus 2020,{a},{m},{f}")
    with pytest.raises(FileRefusal, match="Census 2010; Census 2020") as refusal:
        read_population(saved(text))
    assert "sum" not in refusal.value.afterword


def test_a_refusal_lists_every_label_that_is_no_age(saved):
    text = PLAIN.replace("\n0-4,", "\nInfants,").replace("\n5-9,", "\nPupils,")
    with pytest.raises(FileRefusal, match="Infants=MEANING.*the same for: Pupils"):
        read_population(saved(text))
    assert read_population(saved(text), labels={"Infants": "0-4", "Pupils": "5-9"}).equals(CLEAN)


def test_a_row_of_small_counts_is_not_taken_for_ages(saved):
    counts = [7 * n % 17 for n in range(17)]
    heads = across("{} til byen", LABELS)
    text = f"Sex,{heads}\nMale,{across('{}', counts)}\nFemale,{across('{}', counts[::-1])}\n"
    people = read_population(saved(text))
    assert people.to_dict("list") == {"male": counts, "female": counts[::-1]}


def test_figures_with_no_heading_are_said_to_have_none(saved):
    file = saved("".join(f"{age},0.0{age}\n" for age in range(15, 50)))
    with pytest.raises(FileRefusal, match="have no heading.*--value COLUMN"):
        read_fertility(file)
    assert read_fertility(file, value=2).at(2020).sum() == pytest.approx(1.12)


def test_lexis_triangles_are_to_be_added_and_not_chosen(saved):
    pattern = "{a},Lower,Male,1\n{a},Upper,Male,2\n{a},Lower,Female,3\n{a},Upper,Female,4"
    file = saved("age,triangle,sex,migrants\n" + rows(pattern))
    with pytest.raises(FileRefusal, match="--select triangle=sum"):
        read_migration(file)
    migrants = read_migration(file, select={"triangle": "sum"}).at(2020)
    assert migrants.loc[20].to_dict() == {"male": 3, "female": 7}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("age,sex,count\n" + rows("{a},Male,{m}\n{a},Female,{f}"), {"value": "count"}),
        (PLAIN, {"male": "Male", "female": "Female"}),
    ],
)
def test_a_file_named_for_immigrants_is_not_taken_as_net(text, options, saved):
    file = saved(text, "reg_immigration.csv")
    with pytest.raises(FileRefusal, match=f"says 'immigration'.*--{next(iter(options))} COLUMN"):
        read_migration(file)
    assert np.array_equal(read_migration(file, **options).at(2020), CLEAN)
    assert np.array_equal(read_migration(saved(text, "net_immigration.csv")).at(2020), CLEAN)


def test_fertility_under_its_portuguese_initials(saved):
    fertility = read_fertility(saved("Idade,Mulheres,TEF\n20-24,900,0.1\n25-29,800,0.12\n"))
    assert fertility.at(2020).to_dict() == {20: 0.1, 25: 0.12}


DEATHS = read_mortality(SAMPLES / "rates/clean-mortality.csv").at(2020)


def column_of_life_tables(column, ages):
    """One column of each sex's life table at these ages, with the last labelled as open."""
    tables = {sex: pc.life_table(DEATHS[sex], sex) for sex in DEATHS}
    found = {}
    for sex, table in tables.items():
        survivors = table["lx"].loc[[*ages, 2 * ages[-1] - ages[-2]]]
        lived = pc.group_ages(table["Lx"], ages)
        dying = -survivors.diff().shift(-1).iloc[:-1]
        figures = {"qx": dying / survivors.iloc[:-1], "mx": dying / lived}[column]
        if column == "mx":
            figures.iloc[-1] = 1 / table["ex"].loc[ages[-1]]
        found[sex] = figures
    return pd.DataFrame(found).rename({ages[-1]: f"{ages[-1]}+"}).rename_axis("age")


ABRIDGED = [0, 1, *range(5, 90, 5)]
AGES = {"to 85+": ABRIDGED, "to 100+": [*ABRIDGED, 90, 95, 100], "single": list(range(91))}


@pytest.mark.parametrize("last", ["cut short", "1", "a lower bound"])
@pytest.mark.parametrize("ages", AGES)
def test_unnamed_probabilities_are_never_taken_as_death_rates(ages, last, saved):
    table = column_of_life_tables("qx", AGES[ages])
    if last == "1":
        table.iloc[-1] = 1
    name = "life table.csv" if ages == "single" else "a.csv"
    file = saved(table.to_csv().replace("+", "" if last == "a lower bound" else "+"), name)
    for options in [{}, {"male": 2, "female": 3, "unit": 1}]:
        with pytest.raises(FileRefusal, match="--unit MEASURE"):
            read_mortality(file, **options)
    rates = column_of_life_tables("mx", AGES[ages]).iloc[10:-3]
    assert np.allclose(read_mortality(file, unit="qx").at(2020).loc[rates.index], rates, rtol=0.02)


@pytest.mark.parametrize("sign", ["+", ""])
@pytest.mark.parametrize("ages", AGES)
def test_unnamed_death_rates_are_known_by_their_open_group(ages, sign, saved):
    table = column_of_life_tables("mx", AGES[ages])
    mortality = read_mortality(saved(table.to_csv().replace("+", sign)))
    assert np.allclose(mortality.at(2020), table)
    assert "since a probability of dying would be 1" in " ".join(mortality.remarks)


def test_unnamed_figures_by_single_ages_are_death_rates_with_a_remark(saved):
    rates = 0.0005 + 0.00003 * np.exp(0.095 * np.arange(91))
    table = pd.DataFrame({"male": 1.3 * rates, "female": rates}).rename_axis("age")
    mortality = read_mortality(saved(table.to_csv()))
    assert np.allclose(mortality.at(2020), table)
    assert "give the unit as qx" in " ".join(mortality.remarks)
    for name in ["mx.csv", "death_rates.csv"]:
        assert "qx" not in " ".join(read_mortality(saved(table.to_csv(), name)).remarks)


def test_a_mortality_rate_may_be_a_probability(saved):
    table = column_of_life_tables("qx", ABRIDGED)
    text = "Mortality rates\n" + table.to_csv()
    assert "give the unit as qx" in " ".join(read_mortality(saved(text)).remarks)
    table.iloc[-1] = 1
    for file in [saved(text, "life-table.csv"), saved("Mortality rates\n" + table.to_csv())]:
        with pytest.raises(FileRefusal, match="--unit MEASURE"):
            read_mortality(file)


@pytest.mark.parametrize("text", ["", "age,male,female\n"])
def test_a_file_with_no_figures_is_said_to_be_such(text, saved):
    with pytest.raises(FileRefusal, match="holds no figures"):
        read_population(saved(text))
