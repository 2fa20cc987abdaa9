"""The chapter on every country: its runs, its sampler, its stored fit and its back-test."""

import numpy as np
import pandas as pd
import pytest
from helpers import popcore, run_cells

import popcore as pc
from popcore.kit import mcmc
from popcore.kit.notebooks import borrow
from popcore.population import futures
from popcore.population.countries import stored_arrays


def quantiles(run, indicator):
    rows = run.extras["intervals"].query("indicator == @indicator")
    return rows.pivot(index="year", columns="quantile", values="value")


def test_the_command_writes_intervals_and_draws_fans(tmp_path):
    done = popcore("run", "world", "-p", "country", "NO", "--out", tmp_path / "run")
    assert done.returncode == 0, done.stderr
    written = pd.read_csv(tmp_path / "run/intervals.csv")
    pd.testing.assert_frame_equal(written, pc.run("world", country="Norway").extras["intervals"])
    page = next((tmp_path / "run").glob("*.html")).read_text(encoding="utf-8")
    assert "Norway" in page and "95% prediction intervals" in page and "CC BY 3.0 IGO" in page


def test_the_command_refuses_a_misspelt_country(tmp_path):
    done = popcore("run", "world", "-p", "country", "Kenyaa", "--out", tmp_path / "run")
    assert done.returncode == 2 and "Did you mean Kenya?" in done.stderr
    assert not (tmp_path / "run").exists()


def test_every_country_has_ordered_intervals_around_the_medium_variant():
    for code in pc.list_countries().index:
        run = pc.run("world", country=code, draws=100)
        values = run.extras["intervals"]["value"].to_numpy().reshape(-1, 7)
        assert np.isfinite(values).all() and values.min() >= 0, code
        assert (np.diff(values) >= 0).all(), code
        totals = pc.load_country(code).totals().loc[2020:]
        assert np.allclose(values[:17, 3], totals, rtol=3e-4), code
        assert (values[1:17, 5] > values[1:17, 1]).all(), code
        assert not [note for note in run.notes if note.startswith("Warning")], code


def test_the_common_parameters_move_the_centre():
    given = {"tfr": 1.5, "e0_male": 50, "e0_female": 88, "net_migration": -2000}
    run = pc.run("world", country="Kenya", sex_ratio_at_birth=1.2, **given)
    assert np.allclose(run.assumed, list(given.values()), atol=0.02)
    assert np.allclose(run.boys_per_girl, 1.2)
    for name in ("tfr", "e0_male", "e0_female"):
        assert np.allclose(quantiles(run, name)[0.5], given[name], rtol=0.01)
    assert np.allclose(quantiles(run, "total")[0.5], run.totals())
    assert np.allclose(quantiles(run, "aged_65_plus")[0.5], run.count(65))


def test_the_medium_variant_holds_until_change_from():
    paths = {"tfr": {2070: 1}, "e0_male": {2070: 60}, "net_migration": 0}
    run = pc.run("world", country="Spain", change_from=2050, **paths)
    medium = pc.run("world", country="Spain")
    assert np.allclose(run.at(2050), medium.at(2050))
    assert not any("does not delay" in note for note in run.notes)
    assert run.totals()[2055] < medium.totals()[2055]
    assert run.assumed.loc[2070].tolist()[:2] == pytest.approx([1, 60], abs=0.02)


@pytest.mark.parametrize(
    "given",
    [{"tfr": 0}, {"tfr": 12}, {"e0_male": 20, "e0_female": 100}, {"end_year": 2021}]
    + [{"end_year": 3020}, {"tfr": 0, "net_migration": 0, "end_year": 2200}],
)
@pytest.mark.parametrize("country", ["Samoa", "Qatar"])
def test_extreme_assumptions_still_run(country, given):
    run = pc.run("world", country=country, draws=100, **given)
    assert np.isfinite(run.extras["intervals"]["value"]).all() and run.population.min() >= 0
    assert any("stop in 2100" in note for note in run.notes) == (run.years[-1] > 2100)


@pytest.mark.parametrize("country", ["Qatar", "United Arab Emirates", "Kuwait"])
def test_a_run_with_few_young_adults_has_no_runaway_migration(country):
    """Without its migrants a Gulf state ages fast. Its fan should not reach past the UN's."""
    closed, medium = (pc.run("world", country=country, net_migration=x) for x in (0, None))
    assert quantiles(closed, "total").loc[2070, 0.9] < quantiles(medium, "total").loc[2070, 0.9]


@pytest.mark.parametrize(("country", "is_wide"), [("Andorra", True), ("Japan", False)])
def test_a_note_dates_an_interval_too_wide_to_use(country, is_wide):
    run = pc.run("world", country=country)
    total = quantiles(run, "total")
    wide = total.index[total[0.975] > 10 * total[0.025]]
    notes = [note[:7] for note in run.notes if "times its bottom" in note]
    assert notes == ([f"By {wide[0]}"] if is_wide else [])


def test_the_seed_alone_changes_the_draws():
    first, again, other = (pc.run("world", seed=seed).extras["intervals"] for seed in (1, 1, 2))
    assert first.equals(again) and not first.equals(other)
    assert np.allclose(first["value"], other["value"], rtol=0.25)


def test_the_page_gives_the_same_run_as_python():
    page = run_cells("world/projection", country="Peru", tfr=1.4)
    assert page.result.totals().equals(pc.run("world", country="Peru", tfr=1.4).totals())


def test_popcore_simulates_the_curves_that_the_notebooks_fit():
    p = futures.draws_for(stored_arrays("fit"), row=0, size=50)
    tfr, e0 = np.linspace(1, 8, 30)[:, None], np.linspace(25, 95, 30)[:, None]
    fall, gain = borrow("world/fertility").expected_fall, borrow("world/mortality").expected_gain
    assert np.allclose(fall(tfr, p), futures.expected_fall(tfr, p), atol=1e-6)
    assert np.allclose(gain(e0, p), futures.expected_gain(e0, p))


def test_the_sampler_agrees_with_quadrature():
    """One observation for each of five groups, so that the priors and every move matter."""
    pooling, data = borrow("world/pooling"), np.array([-0.9, -0.2, 0.1, 0.6, 1.4])
    priors = {"level": pooling.Prior(2, 0.5, spread=0.4)}

    def log_likelihood(p):
        return pooling.log_bell(data, np.log(p["level"]), 0.5)

    draws = pooling.sample(log_likelihood, priors, len(data), sweeps=6000, seed=1)
    mu, tau = np.meshgrid(np.linspace(-3, 3, 300), np.linspace(0.02, 5, 500))
    variance = tau**2 + 0.5**2
    log_density = -((mu - np.log(2)) ** 2) / 0.5 - 5 * np.log(tau) - 2 * 0.4**2 / tau**2
    log_density += sum(-((y - mu) ** 2) / (2 * variance) - np.log(variance) / 2 for y in data)
    weights = np.exp(log_density) / np.exp(log_density).sum()
    last = mu + tau**2 / variance * (data[-1] - mu)
    found = np.log(draws.world["level"]), draws.spread["level"], np.log(draws.values["level"])
    for sampled, exact in zip(found, (mu, tau, last), strict=True):
        assert sampled[..., -1].mean() == pytest.approx((weights * exact).sum(), abs=0.02)


@pytest.mark.parametrize("page", ["fertility", "mortality"])
def test_a_refit_agrees_with_the_stored_draws(page):
    """Shorter chains from another seed: each mean within half a posterior SD, and like SDs."""
    chains, fitted = borrow(f"world/{page}").fit(2020, sweeps=1500, seed=2)
    for draws in chains:
        assert mcmc.diagnose(draws.world)["r_hat"].max() < 1.05
    for name, values in fitted.items():
        stored = stored_arrays("fit")[name].astype(float)
        gap = abs(values.mean(axis=0) - stored.mean(axis=0))
        assert (gap <= 0.5 * values.std(axis=0) + 1e-4).all(), name
        assert stored.std(axis=0).mean() == pytest.approx(values.std(axis=0).mean(), rel=0.2), name


def test_the_stored_model_of_migration_is_the_notebooks():
    for name, values in borrow("world/migration").fit(2020).items():
        assert np.allclose(stored_arrays("fit")[name], values, atol=1e-7), name


@pytest.fixture(scope="module")
def backtest():
    return run_cells("world/backtest")


def test_the_stored_widening_is_what_the_rule_chooses(backtest):
    assert not set(backtest.TUNING) & set(backtest.SCORED)
    for name, factors in backtest.FACTORS.items():  # other processors may draw a little differently
        assert abs(backtest.widening[name] - backtest.stored[name]) < 1.1 * np.diff(factors)[0]


def test_the_models_beat_the_naive_rules(backtest):
    assert (backtest.scores["Error"] < backtest.scores["Naive error"]).all()


def test_the_scores_bear_out_the_verdict(backtest):
    scores = backtest.scores.xs("scored").xs("every date")
    rates = scores.drop("population", level=1)
    assert rates["80% cover"].between(72, 88).all() and (rates["95% cover"] >= 88).all()
    early, late = (scores.loc[year, "population"] for year in (1990, 2000))
    assert early["80% cover"] < 80 < late["80% cover"]
    assert early["95% cover"] < 95 < late["95% cover"]
    assert backtest.unwidened["80% cover"].idxmin() == backtest.NAMES["population"]
    assert backtest.unwidened["80% cover"].min() < early["80% cover"]
    assert backtest.below.sum() > 3 * backtest.above.sum()


def test_the_back_test_sees_nothing_after_its_start(backtest):
    """Doubling every later figure of a country leaves its prediction as it was."""
    stored = {name: values.copy() for name, values in stored_arrays("countries").items()}
    for name, first_later in {"population": 9, "death_rates": 5, "fertility": 8}.items():
        stored[name][:, first_later:] *= 2
    paths = backtest.simulated[1990, 0]
    true, altered = pc.Country(stored_arrays("countries"), 0), pc.Country(stored, 0)
    assert np.allclose(*(backtest.population_paths(c, 1990, paths) for c in (true, altered)))
