# %% [markdown]
# # Borrowing strength from other countries
#
# How fast will fertility fall in a country where it has only begun to fall? That country's own
# record is too short to say. The records of other countries are long, but they are not its own.
# This page shows how to weigh the two, on a question simple enough to be answered by hand. It
# assumes that you have read [the page on Bayesian inference](../bangladesh/bayes.py). You will
# learn to
#
# - explain why a country's estimate should be pulled towards the world's;
# - write a hierarchical model, and read the sampler that fits it.

# %% tags=["remove-input", "shared"]
from collections import namedtuple
from functools import cache

import numpy as np
import pandas as pd
import popcore as pc
from popcore.kit import figures, mcmc
from popcore.kit.display import say, table
from popcore.kit.parameters import read_settings

# %% tags=["parameters", "hide-input"]
seed = 1

# %% tags=["remove-input"]
settings = read_settings("world/pooling", globals())

# %% [markdown]
# ## One number for each country
#
# We load all the countries, and make a table of the total fertility rate (TFR) with a column for
# each. A row is a five-year step, labelled by its first year, so the row 2015 is for 2015–20.


# %% tags=["shared"]
@cache
def countries():
    return [pc.load_country(code) for code in pc.list_countries().index]


def tfr_until(year):
    """The TFR of every country, in the steps that end by `year`."""
    columns = {country.name: country.levels()["tfr"] for country in countries()}
    return pd.DataFrame(columns).loc[: year - 5]


# %% [markdown]
# Take the steps since 1970 that follow one with a TFR between 3 and 6, the middle of the decline.
# For each, we measure the change as the logarithm of the new TFR over the old. A change of −0.10 is
# a fall of about 10%.

# %%
tfr = tfr_until(2020)
before = tfr.shift()  # each row holds the TFR of the step before
changes = np.log(tfr / before).where((before > 3) & (before < 6))
changes = changes.loc[1970:].dropna(axis=1, how="all")
own_mean, count = changes.mean(), changes.count()

say(f"""There are {count.sum()} such changes, in {len(count)} countries. Their mean is a fall of
{1 - np.exp(changes.stack().mean()):.0%}. Some countries have {count.max()} of them, and
{(count <= 2).sum()} have only one or two.""")

# %% [markdown]
# ## Three ways to estimate it
#
# We could give each country its own mean, but a mean of two changes is largely luck. We could give
# every country the world's mean, but countries really do differ. A **hierarchical model** lies
# between the two. It has two levels:
#
# $$
# y_{ct} \sim \text{Normal}(\theta_c,\ \sigma), \qquad \theta_c \sim \text{Normal}(\mu,\ \tau). \tag{1}
# $$
#
# The sign $\sim$ means "is drawn from", and the two numbers in brackets are a mean and a standard
# deviation (SD). The first level says that the change $y_{ct}$ in country $c$ and step $t$ is that
# country's usual change $\theta_c$, plus noise. The second says that the countries' usual changes
# are themselves scattered about a world mean $\mu$, with a spread $\tau$. So the world serves as
# each country's prior.
#
# If we knew $\mu$, $\tau$ and $\sigma$, the posterior mean for a country with $n_c$ changes would
# be a weighted mean of its own, $\bar y_c$, and the world's:
#
# $$
# \hat\theta_c = w_c\, \bar y_c + (1 - w_c)\, \mu, \qquad
# w_c = \frac{n_c / \sigma^2}{n_c / \sigma^2 + 1 / \tau^2}. \tag{2}
# $$
#
# The pull towards the world is called **shrinkage**. It is strong when a country has few data, when
# the data are noisy, and when countries are much alike. For a first answer we estimate the three
# roughly. The variance of the countries' means is $\tau^2$ plus their noise, so we subtract the
# noise.

# %%
sigma = np.sqrt(((changes - own_mean) ** 2).sum().sum() / (count - 1).sum())
tau = np.sqrt(own_mean.var() - (sigma**2 / count).mean())
mu = own_mean.mean()

weight = (count / sigma**2) / (count / sigma**2 + 1 / tau**2)
by_hand = weight * own_mean + (1 - weight) * mu

# %% tags=["hide-input"]
figure, axes = figures.new(height=3.2)
across = count + np.random.default_rng(0).uniform(-0.3, 0.3, len(count))
axes.vlines(across, own_mean, by_hand, color=figures.GREY, linewidth=0.6)
axes.plot(across, own_mean, "o", mfc="none", ms=3, color=figures.INK, label="Own mean")
axes.plot(across, by_hand, "o", ms=3, color=figures.BLUE, label="After shrinkage")
axes.axhline(mu, color=figures.RED, linestyle="--", linewidth=1, label="World mean")
axes.set(xlabel="Changes observed in the country", ylabel="Usual change in five years")
axes.legend()
figures.show(
    figure,
    "Each country's own mean, and its estimate in the hierarchical model.",
    alt="Points are pulled towards the world mean: far for countries with few changes, and little "
    "for others.",
)
say(f"""A country with one change gives it a weight of {weight[count == 1].mean():.0%}, and takes
the rest from the world. A country with six gives them {weight[count == 6].mean():.0%}.

The world mean here is a fall of {1 - np.exp(mu):.0%}, more than the mean of all the changes. It
counts each country once, and a country whose fertility falls fast passes from 6 to 3 in few
steps.""")

# %% [markdown]
# ## A sampler for any such model
#
# The models on the next pages are curves with several parameters for each country, and have no
# formula like equation (2). We fit them by Markov chain Monte Carlo, with one sampler, which we now
# write. On a first reading you can skip to [its result](#does-it-work).
#
# All our parameters are positive, so the sampler works with their logarithms. A `Prior` gives our
# guess at the world's value, and our `doubt` about it as an SD of the logarithm: 0.5 means that the
# guess could easily be out by a factor of 1.6. If the parameter differs between countries, `spread`
# is a guess at $\tau$. That guess counts for as much as four countries would.

# %% tags=["shared"]
Prior = namedtuple("Prior", ["guess", "doubt", "spread"], defaults=[0])
CHAINS, WEIGHT = 4, 4


def log_bell(x, mean, sd):
    """The logarithm of a normal density, less the terms that do not depend on x."""
    return -(((x - mean) / sd) ** 2) / 2


# %% [markdown]
# The sampler's state holds, for each parameter, the world's value, the spread and the countries'
# values. Every array has a row for each of four chains. They start from different places, scattered
# by half of our doubt: a chain that starts further out can be trapped at a curve that fits far worse
# than the best, but better than its neighbours. The one thing that a model must supply is
# `log_likelihood`, which takes the parameters and returns a number for each chain and country. We
# hand it the parameters as `"f4"`, numbers with about seven digits, which are quicker and accurate
# enough.
#
# `metropolis` is [Metropolis's rule](../bangladesh/bayes.py#when-a-grid-is-too-large), in
# logarithms. Given the world's values the countries are independent, so it can accept or refuse a
# move for each of them at once. A move of the world's value is judged by all countries together.
#
# A **stride** is the usual size of a move, and its sign is the direction. A chain that chose each
# direction at random would spend much of its time retracing its steps. Ours keeps going until a move
# is refused, and then turns round. This is called a **guided walk**. It finds the same posterior in
# fewer moves. During the burn-in, the start of a chain that we throw away, `metropolis` also
# lengthens the strides that are accepted more than 40% of the time, and shortens the others.


# %% tags=["shared"]
class State:
    def __init__(self, log_likelihood, priors, size, seed):
        self.log_likelihood, self.random = log_likelihood, np.random.default_rng(seed)
        self.world, self.spread, self.logs, self.strides = {}, {}, {}, {}
        for name, (guess, doubt, spread) in priors.items():
            self.world[name] = self.random.normal(np.log(guess), doubt / 2, (CHAINS, 1))
            self.spread[name] = np.full((CHAINS, 1), float(spread))
            shape = (CHAINS, size if spread else 1)
            self.logs[name] = self.random.normal(self.world[name], spread, shape)
        self.values = {name: np.exp(x, dtype="f4") for name, x in self.logs.items()}
        self.fit = log_likelihood(self.values)

    def stride(self, move, shape):
        """A step in this move's direction, within 30% of its usual length."""
        if move not in self.strides:
            self.strides[move] = np.full(shape, 0.1)
        return self.strides[move] * self.random.uniform(0.7, 1.3, shape)

    def metropolis(self, move, name, proposed, prior_gain):
        """Try new logarithms for one parameter. Return where they were accepted."""
        fit = self.log_likelihood(self.values | {name: np.exp(proposed, dtype="f4")})
        gain = fit - self.fit
        if prior_gain.shape[1] == 1:
            gain = gain.sum(axis=1, keepdims=True)
        accepted = np.log(self.random.random(gain.shape)) < gain + prior_gain
        self.logs[name] = np.where(accepted, proposed, self.logs[name])
        self.values[name] = np.exp(self.logs[name], dtype="f4")
        self.fit = np.where(accepted, fit, self.fit)
        self.strides[move] *= np.where(accepted, 1, -1)
        if self.learning:
            self.strides[move] *= np.exp(self.learning * (accepted - 0.4))
        return accepted


# %% [markdown]
# Two moves would be enough in principle. The first tries a new value for each country. The second
# draws the world's mean and spread given the countries' values. Those two distributions are known
# exactly, so nothing need be refused: such a draw is called a **Gibbs step**. The world's mean is
# weighed as in equation (2), between the countries and our guess. Its spread is drawn from the
# countries' squared distances from that mean.


# %% tags=["shared"]
def move_countries(state, name):
    now, world = state.logs[name], (state.world[name], state.spread[name])
    new = now + state.stride((name, "own"), now.shape)
    gain = log_bell(new, *world) - log_bell(now, *world)
    state.metropolis((name, "own"), name, new, gain)


def draw_world(state, name, prior):
    logs, random = state.logs[name], state.random
    size = logs.shape[1]
    of_countries, of_prior = size / state.spread[name] ** 2, 1 / prior.doubt**2
    precision = of_countries + of_prior
    mean = of_countries * logs.mean(1, keepdims=True) + of_prior * np.log(prior.guess)
    state.world[name] = random.normal(mean / precision, precision**-0.5)

    squares = ((logs - state.world[name]) ** 2).sum(axis=1, keepdims=True)
    squares += WEIGHT * prior.spread**2
    divisor = random.chisquare(size + WEIGHT, (CHAINS, 1))
    state.spread[name] = np.sqrt(squares / divisor)


# %% [markdown]
# In practice those two are slow. Where the data say little, the countries stay near the world's
# mean and the world's mean stays near the countries, so neither gets far. Two more moves cure that.
# One shifts the world and all its countries together. The other stretches all the countries away
# from the world's mean, along with the spread.


# %% tags=["shared"]
def shift_all(state, name, prior):
    now, step = state.world[name], state.stride((name, "shift"), (CHAINS, 1))
    belief = (np.log(prior.guess), prior.doubt)
    gain = log_bell(now + step, *belief) - log_bell(now, *belief)
    accepted = state.metropolis((name, "shift"), name, state.logs[name] + step, gain)
    state.world[name] = now + accepted * step


def stretch_all(state, name, prior):
    world, now = state.world[name], state.spread[name]
    factor = np.exp(state.stride((name, "stretch"), (CHAINS, 1)))
    new = world + factor * (state.logs[name] - world)
    gain = (prior.spread / now) ** 2 * (1 - factor**-2) / 2 - np.log(factor)
    accepted = state.metropolis((name, "stretch"), name, new, WEIGHT * gain)
    state.spread[name] = np.where(accepted, factor * now, now)


# %% [markdown]
# A **sweep** makes every move once, for every parameter. We drop the first tenth of the sweeps as
# burn-in, and keep one in five of the rest. The result's arrays have the axes (chain, draw,
# country).

# %% tags=["shared"]
Draws = namedtuple("Draws", ["values", "world", "spread"])


def sample(log_likelihood, priors, size, sweeps, seed):
    state, kept, burn_in = State(log_likelihood, priors, size, seed), [], sweeps // 10
    for sweep in range(sweeps):
        state.learning = 0.3 * max(1 - sweep / burn_in, 0)
        for name, prior in priors.items():
            shift_all(state, name, prior)
            if prior.spread:
                stretch_all(state, name, prior)
                move_countries(state, name)
                draw_world(state, name, prior)
        if sweep >= burn_in and sweep % 5 == 0:
            now = Draws(dict(state.values), dict(state.world), dict(state.spread))
            kept.append(now)

    def stacked(states, names):
        return {name: np.stack([x[name] for x in states], axis=1) for name in names}

    values, world, spread = zip(*kept, strict=True)
    varying = [name for name, prior in priors.items() if prior.spread]
    world = {name: np.exp(logs) for name, logs in stacked(world, priors).items()}
    return Draws(stacked(values, priors), world, stacked(spread, varying))


# %% [markdown]
# ## Does it work?
#
# We give it the model of equation (1). The parameter `ratio` is $e^{\theta_c}$, the usual ratio of
# a TFR to the one before, and `noise` is $\sigma$. The changes get an axis for the chains, and
# `seen` leaves out the blanks.

# %%
observed = changes.fillna(0).to_numpy()[:, None]
seen = changes.notna().to_numpy()[:, None]


def log_likelihood(p):
    each = log_bell(observed, np.log(p["ratio"]), p["noise"]) - np.log(p["noise"])
    return (seen * each).sum(axis=0)


priors = {"ratio": Prior(0.9, 0.2, spread=0.05), "noise": Prior(0.05, 1)}
draws = sample(log_likelihood, priors, len(count), sweeps=2500, seed=settings.seed)
sampled = np.log(draws.values["ratio"]).mean(axis=(0, 1))

# %% [markdown]
# Before we use any draws, we check that the chains have **converged**. **R-hat** compares the four
# chains, and should be under 1.01. The **effective sample size** says how many independent draws
# they are worth, and should be at least 400. `diagnostics` gives both, and `show_fit` puts them
# beside the estimates. The next pages also use `pooled`, which joins the four chains into one.


# %% tags=["shared", "hide-input"]
def diagnostics(draws):
    """R-hat and the effective sample size of the world's values and spreads."""
    spreads = {f"{name}, spread": values for name, values in draws.spread.items()}
    found = mcmc.diagnose(draws.world | spreads)
    found["mean"] = [values.mean() for values in (draws.world | spreads).values()]
    found["sd"] = [values.std() for values in (draws.world | spreads).values()]
    return found


def show_fit(draws, caption):
    """Show the world's parameters, and say whether their chains have converged."""
    found = diagnostics(draws)
    names = {"mean": "Mean", "sd": "SD", "r_hat": "R-hat", "ess": "Effective draws"}
    rows = found[list(names)].rename(columns=names).rename_axis("Parameter")
    table(rows, caption, {"Mean": 3, "SD": 3, "R-hat": 3})
    own = mcmc.diagnose({name: draws.values[name] for name in draws.spread})
    verdict = "pass both tests" if mcmc.converged(found) else "**do not all pass**"
    say(f"""The world's parameters {verdict}. Among the countries' own parameters, the largest R-hat
    is {own["r_hat"].max():.3f} and the smallest effective sample is {own["ess"].min():.0f}.""")


def pooled(draws):
    """The countries' values with the chains joined, by (draw, country)."""
    return {name: np.concatenate(values) for name, values in draws.values.items()}


# %% tags=["hide-input"]
show_fit(draws, "The posterior of the world's parameters. A spread is in logarithms.")
say(f"""By hand we had $e^\\mu$ = {np.exp(mu):.3f}, $\\sigma$ = {sigma:.3f} and $\\tau$ = {tau:.3f}.
The sampler's estimates for the countries differ from ours by {abs(sampled - by_hand).mean():.4f} on
average, where shrinkage itself moved them by {abs(own_mean - by_hand).mean():.4f}.""")

# %% [markdown] tags=["book-only"]
# ## Summary
#
# - A hierarchical model draws each country's parameters from a world distribution, and learns that
#   distribution from all the countries.
# - A country with few data is shrunk towards the world. A country with none gets the world's
#   distribution.
# - The sampler needs only a likelihood and some priors, so the next two pages can use it as it
#   stands.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1: shrinkage by hand
#
# A country has two changes, −0.30 and −0.20. With this page's `mu`, `sigma` and `tau`, what is the
# estimate of its usual change? Guess first whether it lies nearer to the country's own mean or to
# the world's.

# %% [markdown] tags=["hint"]
# Use equation (2), with $n_c = 2$. It takes the squares of $\sigma$ and $\tau$.

# %% tags=["solution"]
w = (2 / sigma**2) / (2 / sigma**2 + 1 / tau**2)
answer = w * -0.25 + (1 - w) * mu

say(
    f"The country's own mean gets a weight of {w:.2f}, so the estimate is {answer:.3f}."
)

# %% tags=["mistakes"]
within = 0.002
mistakes = {
    "That is the country's own mean. Shrink it.": -0.25,
    "That weighs one change. There are two.": mu
    + (-0.25 - mu) * tau**2 / (tau**2 + sigma**2),
}
