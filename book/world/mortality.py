# %% [markdown]
# # The world's gains in life expectancy
#
# How much longer will people live? Life expectancy has risen nearly everywhere since 1950, and its
# gains, like the falls of fertility, depend on the level that a country has reached. This page
# builds a simpler form of the model of Raftery and others (2013). You will learn to
#
# - fit a hierarchical model to data that include famines, wars and epidemics;
# - keep the two sexes' life expectancies together;
# - turn a life expectancy into survival at every age.

# %% tags=["remove-input", "shared"]
import numpy as np
import pandas as pd
import popcore as pc
from popcore.kit import fans, figures
from popcore.kit.display import plain, say
from popcore.kit.notebooks import borrow
from popcore.kit.parameters import read_settings
from popcore.population import futures
from popcore.population.patterns import OwnTables
from scipy import stats

pooling, ramp = borrow("world/pooling"), borrow("world/fertility").ramp
Prior = pooling.Prior

# %% tags=["parameters", "hide-input"]
country = None
seed = 1

# %% tags=["remove-input"]
settings = read_settings("world/mortality", globals())
example = pc.load_country(settings.country or "Kenya")

# %% [markdown]
# Our data have a life table for every tenth year, so this model moves in steps of ten years. Values
# interpolated for the years between would look like more evidence without being any. We model the
# life expectancy at birth, $e_0$, of females, and come to males afterwards.


# %% tags=["shared"]
def e0_until(year, sex):
    """Life expectancy in every tenth year, with a column for each country."""
    columns = {each.name: each.decades()[f"e0_{sex}"] for each in pooling.countries()}
    return pd.DataFrame(columns).loc[:year]


# %% tags=["hide-input"]
e0 = e0_until(2020, "female")
gains = e0.diff().shift(-1)
shown = list(dict.fromkeys([example.name, "South Korea", "Zimbabwe", "Sweden"]))

figure, (left, right) = figures.new(1, 2, height=3.4)
left.plot(e0, color=figures.GREY, linewidth=0.3, alpha=0.4)
figures.trend(left, e0[shown], "Female life expectancy, years", legend=False)
right.plot(e0.values.ravel(), gains.values.ravel(), ".", color=figures.GREY, ms=2)
by_level = gains.stack().groupby(5 * (e0.stack() / 5).round()).median().loc[30:]
right.plot(by_level, color=figures.RED, label="Median")
right.set(xlabel="Life expectancy", ylabel="Gain in the next ten years", ylim=(-12, 20))
right.legend()
figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=4)
figures.show(
    figure,
    "Female life expectancy in 187 countries: by date, and as the gain from each level.",
    alt="Most lines rise, with a few deep dips. Gains are large and scattered at low levels, and "
    "small at high ones.",
)
say(f"""From levels near 50 the median gain is {by_level[50]:.1f} years in a decade, as fewer
children die of infections. From near 80 it is {by_level[80]:.1f} years, because further gains must
come from the diseases of old age. Life expectancy fell in
{(gains < 0).sum().sum() / gains.count().sum():.0%} of the decades, once by {-gains.min().min():.0f}
years.""")

# %% [markdown]
# ## The model
#
# The expected gain is again a [double logistic curve](fertility.py#the-curve-of-the-decline). One
# ramp lifts it around a very low life expectancy, `takeoff`. The other moves it from a `fast` gain
# to a `slow` one around the level `turn`. The slow gain never stops, so the model sets no limit to
# life.


# %% tags=["shared"]
def expected_gain(e0, p):
    late = ramp(e0, p["turn"], 15)
    return ramp(e0, p["takeoff"], 30) * (p["fast"] * (1 - late) + p["slow"] * late)


# %% [markdown]
# A normal distribution would find the deep dips all but impossible, and would bend every curve to
# explain them. So the shocks follow **Student's t distribution** with four degrees of freedom, a
# bell with heavy tails: most shocks are small and a few are huge. With $g$ for the expected gain,
#
# $$
# e_{t+10} = e_t + g(e_t) + s\, r^{(e_t - 60)/10}\, \varepsilon_t, \qquad \varepsilon_t \sim t_4. \tag{1}
# $$
#
# The scale of the shocks is $s$, or `gain_noise`, at a life expectancy of 60. It is multiplied by
# $r$, or `gain_noise_ratio`, for each ten years above that. Each country has its own fast gain, slow
# gain and $s$. The last line of the likelihood is the logarithm of the density of $t_4$.

# %% tags=["shared"]
GAINS = {
    "fast": Prior(5, 0.5, spread=0.3),
    "slow": Prior(2, 0.3, spread=0.2),
    "gain_noise": Prior(2, 0.5, spread=0.3),
    "takeoff": Prior(30, 0.3),
    "turn": Prior(68, 0.1),
    "gain_noise_ratio": Prior(1, 0.5),
}


def fit_gains(e0, sweeps, seed):
    level = e0[:-1, None].astype("f4")
    gain = np.diff(e0, axis=0)[:, None].astype("f4")
    above = (level - 60) / 10

    def log_likelihood(p):
        log_scale = np.log(p["gain_noise"]) + np.log(p["gain_noise_ratio"]) * above
        shocks = (gain - expected_gain(level, p)) / np.exp(log_scale)
        return (-2.5 * np.log(1 + shocks**2 / 4) - log_scale).sum(axis=0)

    return pooling.sample(log_likelihood, GAINS, e0.shape[1], sweeps, seed)


# %% [markdown]
# ## The gap between the sexes
#
# Two separate models would let male and female life expectancy drift decades apart. We model the
# gap instead, by a regression that all countries share. The gap depends on what it was ten years
# before and on the female level, with a bend at 75 years. `lstsq` finds the weights of those terms
# by least squares, and `stats.t.fit` the scale of what they leave unexplained.


# %% tags=["shared"]
def fit_gap(female, male):
    gap, level = female - male, female[1:].ravel()
    terms = {
        "gap_constant": np.ones_like(level),
        "gap_memory": gap[:-1].ravel(),
        "gap_level": level,
        "gap_late": (level - 75).clip(min=0),
    }
    design = np.column_stack(list(terms.values()))
    slopes = np.linalg.lstsq(design, gap[1:].ravel())[0]
    *_, noise = stats.t.fit(gap[1:].ravel() - design @ slopes, fdf=4, floc=0)
    found = dict(zip(terms, slopes, strict=True)) | {"gap_noise": noise}
    shared = {name: np.full((1, 1), x) for name, x in found.items()}
    return shared | {"last_gap": gap[-1:]}


def fit(year, sweeps=3000, seed=1):
    female, male = (e0_until(year, sex).to_numpy() for sex in ["female", "male"])
    draws = fit_gains(female, sweeps, seed)
    known = fit_gap(female, male) | {"last_e0": female[-1:]}
    return [draws], pooling.pooled(draws) | known


# %% [markdown]
# ## Fitting it
#
# We fit to the years up to 2020, and check the chains by [the same two
# tests](pooling.py#does-it-work) as before.

# %%
(draws,), fitted = fit(2020, seed=settings.seed)

# %% tags=["hide-input"]
pooling.show_fit(
    draws, "The gains. A spread is the SD of a logarithm across countries."
)
world = {name: values.mean() for name, values in draws.world.items()}
bend = (fitted["gap_level"] + fitted["gap_late"]).item()
say(f"""A typical country gains up to {world["fast"]:.1f} years a decade, and slows to
{world["slow"]:.1f}. Its shocks shrink by {1 - world["gain_noise_ratio"]:.0%} for each ten years of
life expectancy. The gap between the sexes keeps {fitted["gap_memory"].item():.0%} of its last
value. Above 75, each further year of female life expectancy {"narrows" if bend < 0 else "widens"}
the next gap by {abs(bend):.2f} years.""")

# %% [markdown]
# `simulate_e0` runs equation (1) and the gap forward, with one draw of the parameters for each
# trajectory.

# %%
p = futures.draws_for(fitted, example.row, size=1000)
male, female = futures.simulate_e0(p, 8, 1000, np.random.default_rng(settings.seed))

# %% tags=["hide-input"]
un, dates = example.decades(), np.arange(2020, 2101, 10)
figure, panels = figures.new(1, 2, height=3.2, sharey=True)
for axes, sex, paths in zip(panels, ["female", "male"], [female, male], strict=True):
    lines = {"UN's medium variant": un.loc[2020:, f"e0_{sex}"]}
    points, first = {"Estimates": un.loc[:2020, f"e0_{sex}"]}, sex == "female"
    label = "Life expectancy, years" if first else ""
    fans.fan(axes, pd.DataFrame(paths, dates), label, lines, points, legend=False)
    axes.set_title(f"{sex.capitalize()}s")
figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
figures.show(
    figure,
    f"Life expectancy in {example.name} in our model, beside the United Nations' medium variant.",
    alt="For each sex a fan opens from the estimate for 2020 and rises, with the UN's line drawn over it.",
)
low, middle, high = np.quantile(female[3], [0.1, 0.5, 0.9])
say(f"""For females in {plain(example.name)} in 2050, the median is {middle:.1f} years, with an 80%
interval of {low:.1f} to {high:.1f}. The United Nations has {un.loc[2050, "e0_female"]:.1f}. Our
paths start from 2020, a year of COVID-19, and the model does not know that its losses were
temporary.""")

# %% [markdown]
# ## From life expectancy to survival
#
# A projection needs a survival ratio for each age. The easy way is to multiply all of today's death
# rates by one factor until they give the life expectancy that we want. But mortality does not fall
# evenly: the rates of children fall much faster than those of the old.
#
# The United Nations has already made sixteen life tables for each country, from 1950 to 2100.
# `OwnTables` puts them in order of life expectancy, and interpolates between the two on either side
# of the level wanted. Only beyond the ends does it use one factor. Here are both ways to the life
# expectancy of 2100. The second is simply the UN's own table for that year.

# %%
target = [example.decades().loc[2100, "e0_female"]]
today = example.decade_death_rates("female")[2020]

scaled = pc.life_tables_for(today, target, "female")
own_rates = OwnTables(example).death_rates(target, "female")
own = pc.life_tables_for(own_rates, target, "female")

# %% tags=["hide-input"]
rates = {"2020": today, "2020, scaled": scaled["mx"][0], "Own tables": own["mx"][0]}
figure, axes = figures.new(height=3)
figures.trend(
    axes, 1000 * pd.DataFrame(rates), "Deaths per 1,000 females", xlabel="Age"
)
figures.log_scale(axes)
figures.show(
    figure,
    "The death rates of 2020, and two schedules with the life expectancy of 2100. The scale "
    "is logarithmic.",
    alt="The scaled schedule runs parallel to that of 2020. The country's own is lower in youth "
    "and higher in old age.",
)
excess = scaled["Tx"][0][80] / own["Tx"][0][80] - 1
say(f"""Both have a life expectancy of {target[0]:.1f} years. But the scaled table has
{abs(excess):.0%} {"more" if excess > 0 else "fewer"} person-years above age 80, which would matter
to anyone planning pensions or care.""")

# %% [markdown]
# The projection takes the UN's survival ratios, except in the steps for which you give a life
# expectancy of your own.


# %% tags=["shared"]
def survival_path(country, steps):
    """Survival ratios by step, sex and age."""
    survival = country.inputs(steps.years)["survival"]
    for row, sex in enumerate(pc.SEXES):
        name = f"e0_{sex}"
        if steps.is_given(name) and steps.own(name).any():
            own = steps.own(name).to_numpy()
            e0 = steps.assume(name, country.levels(steps.years)[name]).to_numpy()[own]
            rates = OwnTables(country).death_rates(e0, sex)
            tables = pc.life_tables_for(rates, e0, sex)
            survival[own, row] = pc.survival_ratios(tables["Lx"], step=5).T
    return survival


# %% [markdown] tags=["book-only"]
# ## Summary
#
# - Gains in life expectancy are fast at middling levels and slow at high ones, where they also
#   scatter less.
# - Heavy tails let a model learn the usual gain from data that include disasters.
# - Males follow females through a model of the gap, and the age pattern comes from the country's
#   own life tables.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1: how heavy are the tails?
#
# What is the chance, in per cent, of a shock below −4 in Student's t distribution with four degrees
# of freedom? Compare it with the chance in a standard normal distribution. Our data have 1,309
# decades: how many such shocks would each lead you to expect?

# %% [markdown] tags=["hint"]
# `stats.t.cdf(x, df=4)` is the chance of a value below `x`, and `stats.norm.cdf(x)` is the normal
# one.

# %% tags=["solution"]
answer, normal = 100 * stats.t.cdf(-4, df=4), 100 * stats.norm.cdf(-4)

say(f"""The chance is {answer:.2f}%, or {13.09 * answer:.0f} shocks in our data. The normal
distribution gives {normal:.4f}%, or {13.09 * normal:.2f} shocks.""")

# %% tags=["mistakes"]
within = 0.01
mistakes = {
    "That is for the normal distribution.": normal,
    "That counts both tails. Count only the losses.": 2 * answer,
}
