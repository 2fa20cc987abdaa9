# %% [markdown]
# # The world's fertility transition
#
# In the early 1950s, women in most countries had five children or more. Since then nearly every
# country has begun the same journey to about two or fewer, which is called the **fertility
# transition**. If they all take one road, then those in front tell us something about those behind.
# This page builds a simpler form of the model that Alkema and others (2011) made for the United
# Nations. You will learn to
#
# - describe the transition by the fall of fertility at each level, not at each date;
# - fit one curve to every country at once;
# - simulate the futures of a country's fertility.

# %% tags=["remove-input", "shared"]
import numpy as np
import pandas as pd
import popcore as pc
from popcore.kit import fans, figures, mcmc
from popcore.kit.display import plain, say
from popcore.kit.notebooks import borrow
from popcore.kit.parameters import read_settings
from popcore.population import futures
from popcore.population.countries import stored_arrays

pooling = borrow("world/pooling")
Prior, log_bell = pooling.Prior, pooling.log_bell

# %% tags=["parameters", "hide-input"]
country = None
seed = 1

# %% tags=["remove-input"]
settings = read_settings("world/fertility", globals())
example = pc.load_country(settings.country or "Kenya")

# %% tags=["hide-input"]
tfr = pooling.tfr_until(2020)
shown = list(dict.fromkeys([example.name, "South Korea", "Niger", "Sweden"]))
middles = tfr.rename(lambda start: start + 2.5)

figure, (left, right) = figures.new(1, 2, height=3.4)
left.plot(middles, color=figures.GREY, linewidth=0.3, alpha=0.4)
figures.trend(left, middles[shown], "TFR, children per woman", legend=False)
falls = -tfr.diff().shift(-1)
right.plot(tfr.values.ravel(), falls.values.ravel(), ".", color=figures.GREY, ms=1.5)
by_level = falls.stack().groupby((2 * tfr.stack()).round() / 2).mean().loc[:8]
right.plot(by_level, color=figures.RED, label="Mean")
right.set(xlabel="TFR", ylabel="Fall in the next five years", ylim=(-0.6, 1.8))
right.legend()
figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=4)
figures.show(
    figure,
    "The total fertility rate (TFR) of 187 countries, 1950–2020: by date, and as the fall from each level.",
    alt="The lines fall at very different dates. The mean fall is a hump, highest at a TFR of about five.",
)

# %% [markdown]
# By date, the countries have little in common, because their declines begin decades apart. By
# level, a pattern shows. Fertility falls slowly at first, fastest in the middle, and slowly again
# as it nears two.
#
# ## Three phases
#
# The model divides a country's history in three. In the first phase fertility is high and has not
# begun to fall. The second, the decline, starts from the last **peak** that is within half a child
# of the country's highest TFR. If that peak is under 5.5, the decline began before 1950, and we
# take it to have started from 7. The third phase begins once the TFR has fallen below 2, and we
# then call the country *settled*. Alkema and others wait until it has also risen twice running. Our
# earlier start gives the third phase far more data, including the countries whose fertility has
# stayed very low.


# %% tags=["shared"]
def start_of_decline(tfr):
    """The step in which a country's decline begins, and its TFR then."""
    padded = np.pad(tfr, 1)
    peaks = (tfr >= padded[:-2]) & (tfr >= padded[2:]) & (tfr > tfr.max() - 0.5)
    step = np.flatnonzero(peaks)[-1]
    return (step, tfr[step]) if tfr[step] > 5.5 else (0, 7.0)


def is_settled(tfr):
    """By step and country, whether the TFR has yet been below 2."""
    return np.minimum.accumulate(tfr) < 2


# %% tags=["hide-input"]
settled = is_settled(tfr).sum(axis=1)
say(f"""By this rule {settled[2015]} countries had settled by 2020, and only {settled[1985]} by 1990.
Nearly all that we know about the third phase thus comes from the last few decades.""")

# %% [markdown]
# ## The curve of the decline
#
# To draw a hump, we multiply two S-shaped **logistic curves**. `ramp` is one of them: it climbs
# from 0.1 to 0.9 over a given width. The first ramp, *begun*, rises to 1 as the TFR, $f$, drops
# below its peak. The second, *unfinished*, sinks to 0 as $f$ nears a low level. The result, called
# a **double logistic** curve, is $d(f)$, the fall that we expect in the next five years:
#
# $$
# d(f) = \text{pace} \times \text{begun}(f) \times \frac{\text{unfinished}(f)}{\text{unfinished}(4)}. \tag{1}
# $$
#
# The divisor makes `pace` the fall in five years from a TFR of 4. `onset` is how many children the
# TFR loses while gathering speed, and `slowdown` how many it loses while braking. The braking is
# half done at the level `half_speed`. A negative width turns a ramp round. `p` holds the
# parameters by name, and $\ln 81$ is the steepness that takes a ramp from 0.1 to 0.9 in one width.

# %% tags=["shared"]
STEEPNESS = float(np.log(81))


def ramp(x, middle, width):
    power = STEEPNESS / width * (middle - x)
    return 1 / (1 + np.exp(np.minimum(power, 20)))  # the limit prevents an overflow


def expected_fall(tfr, p):
    begun = ramp(tfr, p["peak"] - p["onset"] / 2, -p["onset"])
    braking = (p["half_speed"], p["slowdown"])
    return p["pace"] / ramp(4, *braking) * begun * ramp(tfr, *braking)


# %% [markdown]
# ## The model
#
# No country follows its curve exactly. We call the actual fall less the expected one the
# **surprise**, $u_t$. Surprises persist: a decline that stalled in one step is often still slow in
# the next. So a share $\phi$ of each surprise, its `persistence`, carries over, and a new normal
# shock $\varepsilon_t$ is added:
#
# $$
# f_{t+1} = f_t - d(f_t) - u_t, \qquad u_t = \phi\, u_{t-1} + \varepsilon_t. \tag{2}
# $$
#
# The SD of the shocks is `fall_noise` at a TFR of 5 or more. Below that it shrinks, as $f/5$ to the
# power `fall_noise_power`. It is larger by a factor `early` before
# 1975, which takes in the baby boom. `pace` and `half_speed` differ by country, as in the
# [hierarchical model](pooling.py) of the last page, and the others are shared. The priors are
# loose, so that the world's values come from the data.

# %% tags=["shared"]
DECLINE = {
    "pace": Prior(0.6, 0.5, spread=0.3),
    "half_speed": Prior(2.5, 0.2, spread=0.2),
    "onset": Prior(1.0, 0.5),
    "slowdown": Prior(2.0, 0.5),
    "persistence": Prior(0.4, 0.4),
    "fall_noise": Prior(0.25, 0.5),
    "fall_noise_power": Prior(0.5, 0.5),
    "early": Prior(1.0, 0.5),
}


def fit_decline(tfr, sweeps, seed):
    start, peak = np.transpose([start_of_decline(column) for column in tfr.T])
    step = np.arange(len(tfr) - 1)[:, None]
    declining = (step >= start) & ~is_settled(tfr)[:-1]
    level, fall, used, is_early = (  # the axes are (step, chain, country)
        x[:, None].astype("f4")
        for x in (tfr[:-1], -np.diff(tfr, axis=0), declining, step < 4)
    )
    known, log_level = {"peak": peak.astype("f4")}, np.log(np.minimum(level, 5) / 5)

    def surprises(p):
        return used * (fall - expected_fall(level, p | known))

    def log_likelihood(p):
        shocks = surprises(p)
        shocks[1:] -= p["persistence"] * shocks[:-1]
        log_sd = np.log(p["fall_noise"]) + np.log(p["early"]) * is_early
        log_sd = log_sd + p["fall_noise_power"] * log_level
        return -(used * (0.5 * (shocks / np.exp(log_sd)) ** 2 + log_sd)).sum(axis=0)

    draws = pooling.sample(log_likelihood, DECLINE, tfr.shape[1], sweeps, seed)
    last = surprises(pooling.pooled(draws))[-1]
    return draws, {"peak": peak[None], "last_surprise": last}


# %% [markdown]
# A settled country's TFR is drawn towards a long-run `mean` of its own, $m$, and keeps a share
# $\rho$, its `memory`, of its distance from that mean:
#
# $$
# f_{t+1} = m + \rho\,(f_t - m) + \varepsilon_t. \tag{3}
# $$
#
# Such a process is an **autoregression** of order one, or AR(1). A memory above 1 would drive the
# TFR away from its mean, and can trap a chain that starts there, so a steep penalty rules it out.
# Our prior guess at the world's mean is 1.8. Countries that have not settled add nothing to the
# likelihood, so they get the world's distribution.

# %% tags=["shared"]
SETTLED = {
    "mean": Prior(1.8, 0.2, spread=0.1),
    "memory": Prior(0.7, 0.2),
    "settled_noise": Prior(0.1, 0.5),
}


def fit_settled(tfr, sweeps, seed):
    used = is_settled(tfr)[:-1, None]
    before, after = tfr[:-1, None].astype("f4"), tfr[1:, None].astype("f4")

    def log_likelihood(p):
        expected = p["mean"] + p["memory"] * (before - p["mean"])
        sd = p["settled_noise"]
        each = log_bell(after, expected, sd) - np.log(sd)
        too_long = (p["memory"] - 1).clip(min=0)
        return (used * each).sum(axis=0) - 1000 * too_long

    return pooling.sample(log_likelihood, SETTLED, tfr.shape[1], sweeps, seed)


# %% [markdown]
# ## Fitting it
#
# `fit` runs both samplers on the data up to a year. It returns their draws, and all that a
# simulation needs: the parameters, and where each country stands at the end of the data.


# %% tags=["shared"]
def fit(year, sweeps=3000, seed=1):
    tfr = pooling.tfr_until(year).to_numpy()
    decline, known = fit_decline(tfr, sweeps, seed)
    settled = fit_settled(tfr, sweeps, seed)
    known |= {"last_tfr": tfr[-1:], "settled": is_settled(tfr)[-1:]}
    parameters = pooling.pooled(decline) | pooling.pooled(settled)
    return [decline, settled], parameters | known


# %%
(decline, after_decline), fitted = fit(2020, seed=settings.seed)

# %% tags=["hide-input"]
mcmc.show_traces(
    {name: decline.world[name] for name in ["pace", "slowdown", "persistence"]},
    "The four chains of three of the world's parameters.",
    alt="In each panel four chains overlap in one level band, with no trend.",
)
pooling.show_fit(
    decline, "The decline. A spread is the SD of a logarithm across countries."
)
pooling.show_fit(after_decline, "After the decline.")
say(f"""A typical country's TFR falls from 4 by {decline.world["pace"].mean():.2f} in five years.
Once settled, it wanders about {after_decline.world["mean"].mean():.2f}. That is well below our prior
guess, since most of the settled countries have stayed low.""")

# %% [markdown]
# ## What the countries learn from each other
#
# Each draw gives every country a curve. Here are the curves of two countries, one that has finished
# its decline and one that has hardly begun.


# %% tags=["hide-input"]
def of_country(name):
    return futures.draws_for(fitted, tfr.columns.get_loc(name), size=1000)


figure, panels = figures.new(1, 2, height=3.2, sharey=True)
for axes, name in zip(panels, ["South Korea", "Niger"], strict=True):
    p = of_country(name)
    levels = np.linspace(1, p["peak"][0], 60)
    curves = pd.DataFrame(expected_fall(levels[:, None], p), levels)
    declining = ~is_settled(tfr[name]).to_numpy()
    declining[: start_of_decline(tfr[name].to_numpy())[0]] = False
    seen = {"Observed": falls[name].set_axis(tfr[name])[declining]}
    first = name == "South Korea"
    fans.fan(
        axes,
        curves,
        "Fall in five years" if first else "",
        points=seen,
        legend=not first,
    )
    axes.set(xlabel="TFR", title=name)
figures.show(
    figure,
    "The posterior of two countries' curves, and the falls observed during their declines.",
    alt="South Korea's points lie above its curve. Niger's are all at the right end of its own.",
)
paces = {name: np.median(of_country(name)["pace"]) for name in ["South Korea", "Niger"]}
say(f"""South Korea's pace, {paces["South Korea"]:.2f} children in five years, is above the world's
{decline.world["pace"].mean():.2f}, but below its own observed falls. That is shrinkage: because
surprises persist, a run of fast falls may be one long surprise. Niger's TFR has never been below
{tfr["Niger"].min():.1f}. Nearly all of its curve is borrowed from other countries.""")

# %% [markdown]
# ## Simulating the future
#
# To make a trajectory we take one draw of the parameters, and run equation (2) forward with new
# shocks. Here is the first step for Kenya, for 1,000 trajectories at once. `futures.draws_for`
# picks out one country's parameters, with a value for each trajectory.

# %%
p = futures.draws_for(fitted, pc.load_country("Kenya").row, size=1000)
random = np.random.default_rng(settings.seed)

now = p["last_tfr"]
sd = p["fall_noise"] * (np.minimum(now, 5) / 5) ** p["fall_noise_power"]
surprise = p["persistence"] * p["last_surprise"] + random.normal(0, sd)
by_hand = now - expected_fall(now, p) - surprise

say(f"""From {now[0]:.2f} in 2015–20, the TFR goes to {by_hand.mean():.2f} on average, with an SD of
{by_hand.std():.2f}.""")

# %% [markdown]
# `simulate_tfr` repeats that step. It moves a trajectory to equation (3) when the trajectory
# settles, and lets no TFR fall below 0.5. `example` is this page's country.

# %%
p = futures.draws_for(fitted, example.row, size=1000)
paths = futures.simulate_tfr(p, steps=16, size=1000, random=random)

# %% tags=["hide-input"]
paths = pd.DataFrame(paths, np.arange(2022.5, 2100, 5))
un = example.levels()["tfr"].rename(lambda start: start + 2.5)
figure, axes = figures.new(height=3.2)
lines, points = {"UN's medium variant": un.loc[2020:]}, {"Estimates": un.loc[:2020]}
fans.fan(axes, paths, "TFR, children per woman", lines, points)
axes.set_ylim(bottom=0)
figures.show(
    figure,
    f"The fertility of {example.name} in our model, beside the United Nations' medium variant.",
    alt="A fan of simulated fertility opens from the last estimate, with the UN's line drawn over it.",
)
low, middle, high = paths.loc[2052.5].quantile([0.1, 0.5, 0.9])
stored = np.median(stored_arrays("fit")["pace"][:, example.row])
say(f"""For {plain(example.name)} in 2050–55 the median is {middle:.2f}, with an 80% interval of
{low:.2f} to {high:.2f}. The United Nations has {un[2052.5]:.2f}.

The projection reads draws that were stored from a fit like this one, so that it need not wait for
the sampler. They give this country a pace of {stored:.2f}, and the fit on this page gives
{np.median(p["pace"]):.2f}.""")

# %% [markdown]
# The projection keeps only the spread of such a fan, and centres it on the UN's line. It also
# widens it, for the reasons in [the back-test](backtest.py). The
# model assumes that every country completes the transition, and then stays near the levels of those
# that have settled so far. It cannot foresee something that no country has done. It also treats the
# United Nations' estimates of the past as exact, although many rest on surveys.

# %% [markdown] tags=["book-only"]
# ## Summary
#
# - The fall of fertility depends on its level in much the same way everywhere: slow, then fast,
#   then slow.
# - Each country has its own double logistic curve. The part that it has not yet travelled comes
#   from other countries.
# - A trajectory combines a draw of the curve with new shocks, so it carries both kinds of
#   uncertainty.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1: from five children to three
#
# A country has a peak of 7, a pace of 0.6, an onset of 0.5, a slowdown of 2 and half speed at 2.8.
# Its TFR is now 5. With no surprises, after how many years is the TFR first below 3? Count in whole
# steps of five years.

# %% [markdown] tags=["hint"]
# Put the five parameters in a dictionary, and subtract `expected_fall(level, curve)` in a loop.

# %% tags=["solution"]
curve = {"peak": 7, "pace": 0.6, "onset": 0.5, "slowdown": 2, "half_speed": 2.8}
level, answer = 5, 0
while level >= 3:
    level, answer = level - expected_fall(level, curve), answer + 5

say(f"After {answer} years the TFR is {level:.2f}.")

# %% tags=["mistakes"]
mistakes = {"That is the number of steps. Each is five years long.": answer / 5}
