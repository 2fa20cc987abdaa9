"""Units, sexes and labels in other wordings, each of which could give a wrong result unnoticed."""

import pytest
from invented import CLEAN, FEMALE, LABELS, MALE, PLAIN, across, rows

from popcore.errors import FileRefusal
from popcore.reader import read_population
from popcore.reader import words as w

BODY = rows("{a},{m},{f}")


@pytest.mark.parametrize("name", w.UNITS)
def test_a_unit_is_known_by_its_own_name(name):
    assert w.unit_in(name) == name


@pytest.mark.parametrize(
    ("top", "scale"),
    [
        ('Age,"人　口（1,000人）",\n,男,女', 1000),
        ("Age,Inwoners (x 1 000),\n,Male,Female", 1000),
        ('Age,"Väestö, tuhatta",\n,Male,Female', 1000),
        ("age,male_k,female_k", 1000),
        ("年龄,男(万人),女(万人)", 10_000),
        ("Unit: ten thousand persons\nAge,Male,Female", 10_000),
        ("Age,Male (10 000 persons),Female (10 000 persons)", 10_000),
        ("In hundreds of thousands\nAge,Male,Female", 100_000),
        ("Age,Male ('00),Female ('00)", 100),
        ('"Towns (10,000 or more people)"\nAge,Male,Female', 1),
    ],
)
def test_a_multiplier(top, scale, saved):
    assert read_population(saved(f"{top}\n{BODY}")).equals(CLEAN * scale)


@pytest.mark.parametrize("heading", ["", ",,Notes"])
def test_a_unit_beside_the_table(heading, saved):
    text = f"Age,Male,Female{heading}\n" + rows("{a},{m},{f},,")
    text = text.replace("\n10-14,", "Figures are in thousands\n10-14,")
    assert read_population(saved(text)).equals(CLEAN * 1000)


@pytest.mark.parametrize(
    "pair", ["pob_h,pob_m", "Nb_H,Nb_F", "ludnosc_M,ludnosc_K", "H 2020,M 2020"]
)
def test_a_letter_for_each_sex_among_other_words(pair, saved):
    assert read_population(saved(f"Age,{pair}\n{BODY}")).equals(CLEAN)


def test_a_sex_of_one_character_between_a_month_and_an_age(saved):
    heads = [across(f"2020년12월_{sex}_{{}}세", LABELS[:-1] + ["80"]) + " 이상" for sex in "남여"]
    text = f"행정구역,{','.join(heads)}\n서울,{across('{}', MALE + FEMALE)}\n"
    assert read_population(saved(text)).equals(CLEAN)


def test_m_beside_an_unknown_letter_is_not_taken_for_male(saved):
    file = saved(f"Age,pob_v,pob_m\n{BODY}")
    with pytest.raises(FileRefusal, match="could be either sex"):
        read_population(file)
    assert read_population(file, male="pob_v", female="pob_m").equals(CLEAN)


@pytest.mark.parametrize(
    "pair",
    ["Mehed Naised", "Άνδρες Γυναίκες", "Vīrieši Sievietes", "Bărbați Femei", "الذكور الإناث"]
    + ["Мъже Жени", "Masculina Femenina", "זכרים נקבות", "Эрэгтэй Эмэгтэй"],
)
def test_words_for_the_sexes(pair):
    assert [w.sex_of(word) for word in pair.split()] == ["male", "female"]


@pytest.mark.parametrize("form", ["'{}'", '"""{}"""', "\x1b[1m{}\x1b[0m"])
def test_quotes_and_colours_are_no_part_of_a_label(form, saved):
    text = "Age,Male,Female\n" + rows(form.format("{a}") + ",{m},{f}")
    assert read_population(saved(text)).equals(CLEAN)


def test_the_labels_that_a_refusal_gives_apply_to_ages_in_headings(saved):
    heads = f"{across('male{}', range(17))},{across('female{}', range(17))}"
    file = saved(f"Name,{heads}\nHere,{across('{}', MALE + FEMALE)}\n")
    with pytest.raises(FileRefusal, match="may only number") as refusal:
        read_population(file)
    labels = {name.removeprefix("label."): group for name, group in refusal.value.options}
    assert read_population(file, labels=labels).equals(CLEAN)


def test_a_numbered_total_is_not_taken_for_the_youngest(saved):
    file = saved(f"Age,M,F\n0,{sum(MALE)},{sum(FEMALE)}\n" + rows("{n},{m},{f}"))
    with pytest.raises(FileRefusal, match="may only number") as refusal:
        read_population(file)
    labels = {name.removeprefix("label."): group for name, group in refusal.value.options}
    with pytest.raises(FileRefusal, match="sum of all the others"):
        read_population(file, labels=labels)
    labels = {"0": "total"} | {str(n): group for n, group in enumerate(LABELS, 1)}
    assert read_population(file, labels=labels).equals(CLEAN)


def test_a_label_that_nothing_has_is_pointed_out(saved):
    people = read_population(saved(PLAIN), labels={"Elders": "80+"})
    assert "Nothing that was read is labelled: elders." in people.attrs["remarks"]
