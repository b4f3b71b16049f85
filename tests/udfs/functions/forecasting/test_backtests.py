"""The backtests through their worksheet functions."""

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.arima.model import ARIMA

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from tests.support import by_row, column, monthly, reference, shared_path, stats


def losses_at(*periods, count=120):
    """Returns that exceed a VaR of 2% in the given periods."""
    returns = np.full(count, 0.01)
    returns[list(periods)] = -0.05
    return returns


@pytest.mark.parametrize(
    ("level", "published"),
    [
        (0.95, {6: 0.0, 7: 0.17, 8: 0.64, 9: 1.38, 10: 2.36, 11: 3.56}),
        (0.99, {1: 0.04, 2: 0.45, 4: 4.10, 5: 6.79, 6: 9.91}),
    ],
)
def test_kupiec_reproduces_weng_and_trueck(level, published):
    assert {x: round(stats(udfs.KUPIEC_TEST(x, 120, level))["statistic"], 2) for x in published} == published


@pytest.mark.parametrize(("count", "published"), [(4, 2.71), (5, 1.82), (6, 1.18), (7, 0.71), (9, 0.16)])
def test_independence_reproduces_weng_and_trueck(count, published):
    returns = losses_at(11, *range(10, 10 * count, 10))
    found = stats(udfs.CHRISTOFFERSEN_TEST(returns, 0.02, 0.95))
    assert (round(found["independence statistic"], 2), found["pairs"]) == (published, 119)


@given(st.integers(1, 5000), st.floats(0, 1), st.sampled_from([0.5, 0.95, 0.99]))
def test_exact_p_is_the_binomial_test(count, share, level):
    exceptions = round(count * share**4)
    found = stats(udfs.KUPIEC_TEST(exceptions, count, level))
    assert found["exact p"] == pytest.approx(scipy.stats.binomtest(exceptions, count, 1 - level).pvalue)
    assert np.isfinite(found["statistic"])


def test_no_exceptions_and_the_basel_zones():
    none = stats(udfs.KUPIEC_TEST(0, 60, 0.99))
    assert (none["statistic"], none["p"]) == pytest.approx((1.2060, 0.2721), abs=5e-5)
    lights = [stats(udfs.KUPIEC_TEST(x, 250, 0.99))["traffic light"] for x in (4, 5, 9, 10)]
    assert lights == ["green", "yellow", "yellow", "red"]
    assert stats(udfs.KUPIEC_TEST(0, 3, 0.99))["traffic light"] == "green"
    assert stats(udfs.DURATION_TEST(losses_at(5), 0.02, 0.99))["p"] == ""
    tail = stats(udfs.BERKOWITZ_TEST(np.linspace(0.1, 0.9, 60), 0.99))
    assert tail["statistic"] == pytest.approx(none["statistic"])


def test_agreement_with_rugarch_and_forecast():
    data = pd.read_csv(shared_path("reference/backtest_series.csv"))
    for name, peer in reference("backtests")["results"].items():
        series = data[data.series == name]
        returns = series.ret.values
        for case in peer["dm_test"]:
            errors = (np.abs(returns - series[c].values) ** case["power"] for c in ("mean", "previous"))
            found = stats(udfs.DM_TEST(*errors, case["h"]))
            assert (found["statistic"], found["p"]) == pytest.approx((case["statistic"], case["p_value"]))
        for level, expected in peer["levels"].items():
            arguments = returns, -series[f"var_{level}"].values, float(level)
            kupiec, cover = stats(udfs.KUPIEC_TEST(*arguments)), stats(udfs.CHRISTOFFERSEN_TEST(*arguments))
            found = kupiec["statistic"], kupiec["p"], cover["coverage statistic"], cover["coverage p"]
            keys = "uc.LRstat", "uc.LRp", "cc.LRstat", "cc.LRp"
            assert found == pytest.approx([expected["VaRTest"][key] for key in keys])
            if kupiec["exceptions"] > 1:
                waits, peer_waits = stats(udfs.DURATION_TEST(*arguments)), expected["VaRDurTest"]
                assert (waits["shape"], waits["p"]) == pytest.approx(
                    (peer_waits["b"], peer_waits["LRp"]), 1e-4
                )
            gap = stats(udfs.BERKOWITZ_TEST(series.pit.values, float(level)))["statistic"]
            gap -= expected["BerkowitzTail"]["LR"]
            # The peer bounds the volatility at 3, and then stops short of the maximum.
            assert -1e-4 < gap < (np.inf if expected["BerkowitzTail"]["on_bound"] else 1e-3)


@pytest.mark.parametrize("gaps", [[], [7, 30, 31]])
def test_the_density_test_is_exact_maximum_likelihood(gaps):
    noise = np.random.default_rng(2).normal(0.1, 1.1, 101)
    scores = noise[1:] + 0.4 * noise[:-1]
    scores[gaps] = np.nan
    peer = 2 * (ARIMA(scores, order=(1, 0, 0)).fit().llf - np.nansum(scipy.stats.norm.logpdf(scores)))
    found = stats(udfs.BERKOWITZ_TEST(scipy.stats.norm.cdf(scores), 0.95))
    assert found["density statistic"] == pytest.approx(peer, abs=1e-4)


def test_the_es_test_by_hand_and_by_simulation():
    pit = np.r_[0.01, 0.004, 0.02, np.full(57, 0.5)]
    found = stats(udfs.ES_TEST(pit, 0.975))
    excess = 0.6 + 0.84 + 0.2 - 60 * 0.0125
    assert found["statistic"] == pytest.approx(excess / np.sqrt(60 * 0.025 * (1 / 3 - 0.025 / 4)))
    sums = np.maximum(1 - np.random.default_rng(0).random((100_000, 60)) / 0.025, 0).sum(axis=1)
    assert found["exact p"] == pytest.approx(np.mean(np.abs(sums - 0.75) >= excess), abs=0.003)


def test_a_blank_period_does_not_count_and_breaks_adjacency():
    returns = losses_at(10, 12, 50)
    returns[11] = np.nan
    cells = monthly(fund=returns)
    assert stats(udfs.KUPIEC_TEST(cells, 0.02, 0.95))["observations"] == 119
    found = stats(udfs.CHRISTOFFERSEN_TEST(cells, 0.02, 0.95))
    assert (found["pairs"], found["repeats"]) == (117, 0)
    closed = column(np.delete(returns, 11))
    assert stats(udfs.DURATION_TEST(cells, 0.02, 0.95)) == stats(udfs.DURATION_TEST(closed, 0.02, 0.95))


def test_a_forecast_table_serves_for_returns_var_and_pit():
    returns, pit = losses_at(3, 40, 44), np.random.default_rng(0).random(120)
    table = monthly(**{"return": returns, "var": np.full(120, 0.02), "es": np.full(120, 0.9), "pit": pit})
    for test in (udfs.KUPIEC_TEST, udfs.CHRISTOFFERSEN_TEST, udfs.DURATION_TEST):
        assert stats(test(table, table, 0.95)) == stats(test(returns, 0.02, 0.95))
    for test in (udfs.BERKOWITZ_TEST, udfs.ES_TEST):
        assert stats(test(table, 0.95)) == stats(test(pit, 0.95))


def test_several_series_pair_by_name_or_share_one():
    funds = monthly(a=losses_at(1), b=losses_at(1, 2))
    limits = monthly(b=np.full(120, 0.02), a=np.full(120, 0.06))
    assert by_row(udfs.KUPIEC_TEST(funds, limits, 0.95))["exceptions"] == {"a": 0, "b": 2}
    assert by_row(udfs.KUPIEC_TEST(losses_at(1), limits, 0.95))["exceptions"] == {"b": 1, "a": 0}


@given(st.lists(st.sampled_from([0.0, 1e-300, 0.01, 0.049999999, 0.05, 0.7, 1.0]), min_size=5, max_size=12))
def test_extreme_transforms_give_probabilities(pit):
    tail, depth = stats(udfs.BERKOWITZ_TEST(pit, 0.95)), stats(udfs.ES_TEST(pit, 0.95))
    assert all(0 <= p <= 1 for p in (tail["p"], tail["density p"], depth["p"], depth["exact p"]))


def test_degenerate_loss_differences():
    loss = np.random.default_rng(0).random(20)
    assert stats(udfs.DM_TEST(loss, loss))["p"] == 1
    assert stats(udfs.DM_TEST(loss, loss + 1))["p"] == 0
    assert "Bartlett" in stats(udfs.DM_TEST(loss, loss + np.tile([1, -0.9], 10), 2))["note"]


def test_refusals():
    with pytest.raises(InputError, match="opposite sign"):
        udfs.KUPIEC_TEST(losses_at(1), np.full(120, -0.02), 0.95)
    with pytest.raises(InputError, match="in most periods"):
        udfs.KUPIEC_TEST(losses_at(1), np.r_[0.001, np.full(119, -0.02)], 0.95)
    with pytest.raises(NumberError, match="120 of 5"):
        udfs.KUPIEC_TEST(120, 5, 0.95)
    with pytest.raises(InputError, match="single number"):
        udfs.DURATION_TEST(5, 120, 0.95)
    with pytest.raises(InputError, match="level is required"):
        udfs.KUPIEC_TEST(5, 120)
    with pytest.raises(NumberError, match=r"-0.05.*probabilities"):
        udfs.ES_TEST(losses_at(1), 0.95)
    with pytest.raises(TooLittleData, match="horizon 3"):
        udfs.DM_TEST([1, 2, 3], [3, 1, 2], 3)
    with pytest.raises(InputError, match="equally many"):
        udfs.DM_TEST(np.ones((9, 2)), np.ones((9, 3)))


RETURNS = np.random.default_rng(2).standard_t(5, 200) * 0.02


@pytest.mark.parametrize("model", ["historical", "auto", "gh"])
def test_a_table_of_another_level_is_flagged(model):
    levels = (0.9, 0.99)
    for made in levels:
        table = udfs.VAR_ROLLING(column(RETURNS), made, model, 60)
        for test in (udfs.KUPIEC_TEST, udfs.CHRISTOFFERSEN_TEST, udfs.DURATION_TEST):
            flagged = ["VaR is not at" in stats(test(table, table, level))["note"] for level in levels]
            assert flagged == [level != made for level in levels]


@pytest.mark.parametrize("test", [udfs.KUPIEC_TEST, udfs.CHRISTOFFERSEN_TEST, udfs.DURATION_TEST])
def test_a_var_in_other_units_is_refused(test):
    # A note is not enough: such a VaR is never exceeded, so the traffic light would be green.
    one_slip = np.append(np.full(len(RETURNS) - 1, 0.04), 4)
    cases = (RETURNS, 3.5), (RETURNS, 250_000), (RETURNS / 20, 0.2), (RETURNS[:5], 4), (RETURNS, one_slip)
    for returns, var in cases:
        with pytest.raises(InputError, match=r"percent points or money.*divide it by 100"):
            test(returns, var, 0.95)


def test_a_var_that_may_be_in_the_units_of_the_returns_is_tested():
    assert stats(udfs.KUPIEC_TEST(RETURNS, 0.2, 0.95))["note"] == ""
    assert "percent points" in stats(udfs.KUPIEC_TEST([0.001, -0.001], 0.03, 0.95))["note"]
    calm_percent = np.tile([0.2, -0.1, 0.1, -0.9], 25)
    assert [stats(udfs.KUPIEC_TEST(calm_percent, var, 0.95))["exceptions"] for var in (0.8, 1.2)] == [25, 0]


def test_a_neighbouring_column_of_the_forecast_table_is_refused():
    table = udfs.VAR_ROLLING(column(RETURNS))
    returns, var, es, pit = ([[row[place]] for row in table] for place in (1, 4, 5, 6))
    with pytest.raises(InputError, match="pit is the column 'es'"):
        udfs.ES_TEST(es, 0.95)
    with pytest.raises(InputError, match="var is the column 'pit'"):
        udfs.KUPIEC_TEST(returns, pit, 0.95)
    with pytest.raises(InputError, match="returns is the column 'var'"):
        udfs.KUPIEC_TEST(var, returns, 0.95)
