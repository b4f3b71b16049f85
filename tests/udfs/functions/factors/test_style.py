"""Style analysis through its worksheet functions."""

import cvxpy
import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from tests.support import by_column, by_row, monthly, reference, shared_frame, stats


def market(seed=0, periods=120):
    """Cash and three assets, and a fund that holds 50%, 70%, -20% and 0% of them."""
    random = np.random.default_rng(seed)
    factors = random.normal(0.005, [0.001, 0.04, 0.02, 0.05], (periods, 4))
    return factors @ [0.5, 0.7, -0.2, 0] + random.normal(0.002, 0.005, periods), factors


def cells(fund, factors):
    return monthly(fund=fund), monthly(**dict(zip("abcdefghijkl", factors.T, strict=False)))


def weights(*arguments, **options):
    return np.array(by_column(udfs.STYLE_WEIGHTS(*arguments, **options))["weight"])


@pytest.mark.parametrize(("key", "positions"), [("long_only", "long-only"), ("shorts_allowed", "long-short")])
def test_weights_and_fit_match_quadprog(key, positions):
    peer, funds = reference("style"), shared_frame("edhec.csv")
    factors = shared_frame("factors.csv")[peer["data"]["factors"]]
    fits = by_row(udfs.STYLE_STATS(funds, factors, positions))
    for name, expected in peer["results"][key].items():
        assert weights(funds[name], factors, positions) == pytest.approx(
            list(expected["weights"].values()), abs=1e-9
        )
        found = [fits[row][name] for row in ("r squared", "alpha", "residual volatility")]
        assert found == pytest.approx([expected[k] for k in ("r_squared", "alpha_monthly", "residual_sd")])


def test_rolling_weights_match_quadprog():
    peer = reference("style")
    rolling, factors = peer["results"]["rolling"], shared_frame("factors.csv")[peer["data"]["factors"]]
    table = udfs.STYLE_ROLLING(shared_frame("edhec.csv")[rolling["column"]], factors, 72, "long-only")
    found = {f"{row[0]:%Y-%m-%d}": row[1:-2] for row in table[1:]}
    assert len(found) == 222
    for day, fit in rolling["fits"].items():
        assert found[day] == pytest.approx(list(fit["weights"].values()), abs=1e-9)


@given(st.integers(0, 10_000), st.sampled_from([-0.3, 0.0, 0.05]), st.sampled_from([0.15, 0.3, 2.0]))
def test_bounded_weights_match_cvxpy(seed, lower, upper):
    random = np.random.default_rng(seed)
    factors = random.normal(0, 0.02, (30, 8)) + random.normal(0, 0.03, (30, 1))
    fund = factors @ random.normal(0.1, 0.3, 8) + random.normal(0, 0.01, 30)
    w = cvxpy.Variable(8)
    miss = 100 * ((factors - factors.mean(axis=0)) @ w - (fund - fund.mean()))
    problem = cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(miss)), [w.sum() == 1, w >= lower, w <= upper])
    problem.solve(solver="CLARABEL", tol_gap_abs=1e-11, tol_gap_rel=1e-11)
    found = weights(*cells(fund, factors), lower=lower, upper=upper)
    assert found == pytest.approx(w.value, abs=1e-5)
    assert found.sum() == pytest.approx(1, abs=1e-12)
    assert lower <= found.min() <= found.max() <= upper


def test_standard_errors_are_those_of_the_excess_return_regression_with_one_degree_fewer():
    fund, factors = market()
    peer = sm.OLS(fund - factors[:, 0], sm.add_constant(factors[:, 1:] - factors[:, :1])).fit()
    table = by_column(udfs.STYLE_WEIGHTS(*cells(fund, factors)))
    assert table["weight"][1:] == pytest.approx(peer.params[1:])
    errors = np.r_[np.sqrt(peer.cov_params()[1:, 1:].sum()), peer.bse[1:]]
    assert table["std error"] == pytest.approx(errors * np.sqrt(116 / 115))
    assert table["p"][3] == pytest.approx(peer.pvalues[3], abs=0.005)
    fit = stats(udfs.STYLE_STATS(*cells(fund, factors)))
    assert fit["adjusted r squared"] == pytest.approx(1 - peer.mse_resid / fund.var(ddof=1))


def test_pruning_drops_the_idle_factor_and_refits():
    fund, factors = market()
    table = by_row(udfs.STYLE_WEIGHTS(*cells(fund, factors), significance=0.05))
    assert table["d"] == {"weight": 0, "std error": "", "t": "", "p": "", "note": "dropped: not significant"}
    for name, row in by_row(udfs.STYLE_WEIGHTS(*cells(fund, factors[:, :3]))).items():
        assert table[name] == pytest.approx(row)


def test_pruning_keeps_the_bounds_feasible():
    fund, factors = market()
    assert weights(*cells(fund, factors), "long-short", 0.05, 0.01).min() == 0.01
    capped = weights(*cells(factors[:, 0] * 2, factors), "long-only", 0.001, None, 0.3)
    assert capped.sum() == pytest.approx(1)
    assert capped.max() <= 0.3


@pytest.mark.parametrize("positions", ["long-short", "long-only"])
def test_each_rolling_row_is_the_fit_on_its_window(positions):
    fund, factors = market(periods=40)
    table = udfs.STYLE_ROLLING(*cells(fund, factors), 24, positions, 0.05)
    each = np.array(
        [weights(*cells(fund[i : i + 24], factors[i : i + 24]), positions, 0.05) for i in range(17)]
    )
    assert np.array([row[1:5] for row in table[1:]]) == pytest.approx(each)
    drift = by_column(table)["drift"]
    assert drift[0] == ""
    assert drift[1:] == pytest.approx(np.abs(np.diff(each, axis=0)).sum(axis=1) / 2)


@pytest.mark.parametrize(
    "upper",
    [
        [[None, 0.4, None, None]],
        [[None], [0.4], [""], [None], [""]],
        [["B", 0.4]],
        [["factor", "cap"], ["b", 0.4], [None, None]],
        [["a", "b", "c"], [None, 0.4, 9.0]],
    ],
)
def test_bounds_by_position_or_name(upper):
    assert weights(*cells(*market()), upper=upper)[1] == 0.4


def test_an_exact_mix_a_lone_factor_constant_cash_and_tiny_returns():
    fund, factors = market()
    exact = cells(factors @ [0.5, 0.5, 0, 0], factors)
    assert by_column(udfs.STYLE_WEIGHTS(*exact))["p"] == [0, 0, 1, 1]
    assert stats(udfs.STYLE_STATS(*exact))["r squared"] == 1
    # The fund holds 70% of this lone factor, so the note says why its weight is 1.
    forced = "no factor is cash, so the weights are forced to add up to 100%"
    assert udfs.STYLE_WEIGHTS(*cells(fund, factors[:, 1:2]))[1] == ["a", 1.0, "", "", "", forced]
    assert weights(*cells(fund * 1e-8, factors * 1e-8)) == pytest.approx(weights(*cells(fund, factors)))
    factors[:, 0] = 0.003
    assert weights(*cells(fund, factors)) == pytest.approx([0.5, 0.7, -0.2, 0], abs=0.05)


def test_collinear_factors_are_named():
    fund, factors = market()
    twin = factors[:, 1] + np.random.default_rng(1).normal(0, 0.004, 120)
    notes = by_column(udfs.STYLE_WEIGHTS(*cells(fund, np.c_[factors, twin])))["note"]
    assert notes == ["", "near-collinear with e", "", "", "near-collinear with b"]
    with pytest.raises(NumberError, match="factors 'b', 'e' are collinear"):
        udfs.STYLE_WEIGHTS(*cells(fund, np.c_[factors, factors[:, 1]]), "long-only")
    with pytest.raises(NumberError, match="'b', 'c', 'e' are collinear in some windows"):
        udfs.STYLE_ROLLING(*cells(fund, np.c_[factors, factors[:, 1:3].mean(axis=1)]))


def test_a_young_fund_fails_alone_and_gaps_are_skipped_unless_order_matters():
    fund, factors = market()
    young = np.r_[np.full(116, np.nan), fund[-4:]]
    fund[50] = np.nan
    table = by_row(udfs.STYLE_STATS(monthly(old=fund, young=young), cells(fund, factors)[1]))
    assert table["observations"]["old"] == 119
    assert "Too many factors" in table["note"]["young"]
    with pytest.raises(InputError, match=r"2004-03.*PCA_BACKFILL"):
        udfs.STYLE_ROLLING(*cells(fund, factors))


def test_refusals():
    fund, factors = market()
    data = cells(fund, factors)
    with pytest.raises(NumberError, match="caps add up to 80%"):
        udfs.STYLE_WEIGHTS(*data, upper=0.2)
    with pytest.raises(NumberError, match="floors add up to 120%"):
        udfs.STYLE_WEIGHTS(*data, lower=0.3)
    with pytest.raises(NumberError, match="lower bound of 'a'"):
        udfs.STYLE_WEIGHTS(*data, lower=0.2, upper=0.1)
    with pytest.raises(InputError, match="for 4 factors"):
        udfs.STYLE_WEIGHTS(*data, lower=[0.1, 0.2])
    with pytest.raises(NumberError, match="values that vary"):
        udfs.STYLE_WEIGHTS(*cells(np.full(120, 0.01), factors))
    with pytest.raises(TooLittleData, match="share only 120"):
        udfs.STYLE_ROLLING(*data, 121)


@pytest.mark.parametrize("positions", ["long-short", "long-only"])
@pytest.mark.parametrize(
    ("exposure", "with_cash", "noted"),
    [(0.1, False, True), (0.7, False, True), (1.6, False, True), (1, False, False), (0.1, True, False)],
)
def test_a_note_says_when_the_weights_are_forced_by_a_lack_of_cash(positions, exposure, with_cash, noted):
    random = np.random.default_rng(4)
    equity, bonds, noise = random.normal(0.004, [0.04, 0.02, 0.002], (120, 3)).T
    fund = monthly(fund=exposure * (0.6 * equity + 0.4 * bonds) + noise)
    cash = {"cash": np.linspace(0.001, 0.003, 120)} if with_cash else {}
    factors = monthly(equity=equity, bonds=bonds, **cash)
    notes = by_column(udfs.STYLE_WEIGHTS(fund, factors, positions))["note"]
    assert sum("no factor is cash" in note for note in notes) == noted
    assert ("cash" in stats(udfs.STYLE_STATS(fund, factors, positions))["note"]) == noted
