import numpy as np
import pytest
import scipy.stats

import udfs
from analytics.errors import InputError, NumberError
from tests.support import by_row, stats

APPENDIX = (100, 5, 5, 0.1, 0.05, 0.5, 0.05)


def grid(view, *contract, market=None):
    return by_row(udfs.FEE_CONTRACT_GRID(*(contract or APPENDIX), market, view))


def test_a_fulcrum_fee_is_symmetric_and_so_is_its_cap():
    returns = [[0.2, 0.09, 0.08, 0.07, -0.04, None]]
    assert udfs.FEE_FULCRUM(returns, 0.08, 1000, 0.01, 0.2, 5)[0] == pytest.approx([39, 17, 15, 13, -9, ""])
    assert udfs.FEE_FULCRUM(returns, 0.08, 1000, 0.01, 0.2, 5, 0.005)[0][:5] == pytest.approx(
        [20, 17, 15, 13, 10]
    )


def test_the_appendix_figures():
    figures = {view: grid(view)[0.2][0.2] for view in ("benchmark", "portfolio", "fee", "investor")}
    assert list(figures.values()) == pytest.approx([0.392708, 0.818538, 23.462527, 154.595790], abs=1e-6)
    found = stats(udfs.FEE_CONTRACT(figures["portfolio"], figures["benchmark"], *APPENDIX))
    assert (found["total fee"], found["investor wealth"]) == pytest.approx((23.462527, 154.595790), abs=1e-6)
    assert found["cushion"] == pytest.approx(100 - 10 * np.exp(-0.05))
    assert found["flat fee"] + found["asset fee"] + found["fulcrum fee"] == pytest.approx(found["total fee"])
    assert grid("difference")[0.2][0.2] == pytest.approx(found["total fee"] - found["first-best fee"])


@pytest.mark.parametrize("contract", [APPENDIX, (250, 120, 3, 0.3, 0.2, 0.9, 0.01)])
def test_priced_over_all_states_fee_and_investor_wealth_are_the_wealth(contract):
    market = [["points", 101], ["width", 10], ["mean", 0.07], ["volatility", 0.15], ["correlation", 0.4]]
    fee, investor, rate = (
        grid("fee", *contract, market=market),
        grid("investor", *contract, market=market),
        contract[-1],
    )
    for signal in (-0.3, 0.0, 0.15):
        states = np.array(list(fee[signal]))
        prices = np.exp(-rate) * scipy.stats.norm.pdf(states, rate - 0.07, 0.15)
        payoffs = [fee[signal][state] + investor[signal][state] for state in states]
        assert np.trapezoid(prices * payoffs, states) == pytest.approx(contract[0], rel=1e-10)


def test_effort_is_rewarded_when_signal_and_market_agree_and_less_so_with_a_higher_floor():
    low, high = grid("difference"), grid("difference", 100, 5, 10, *APPENDIX[3:])
    assert low[0.4][0.4] > high[0.4][0.4] > 0 > low[0.4][-0.4]
    assert grid("fee", 100, 5, 5, 0.1, 0, 0.5, 0.05) == grid("first-best")


def test_ranges_give_a_column_per_case_and_a_note_below_the_floor():
    table = udfs.FEE_CONTRACT([0.1, -0.6], 0.1, *APPENDIX)
    assert (stats(table, 1)["fulcrum fee"], stats(table, 1)["note"]) == (0, "")
    assert "below the manager's floor" in stats(table, 2)["note"]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: udfs.FEE_CONTRACT(0.1, 0.1, 100, 90, 20, 0.1, 0.05, 0.5), NumberError, "floors cost 110"),
        (lambda: udfs.FEE_CONTRACT(0.1, 0.1, 100, 5, 5, 0.1, 0.05, 0), NumberError, "effort is 0"),
        (lambda: udfs.FEE_FULCRUM(-5, 0.1, 100, 0.01, 0.2), NumberError, "portfolio_return is -5"),
        (lambda: udfs.FEE_FULCRUM(12, 8, 100, 0.01, 0.2), NumberError, "portfolio_return is 12"),
        (lambda: udfs.FEE_FULCRUM(0.1, 0.1, -100, 0.01, 0.2), NumberError, "assets is -100"),
        (lambda: udfs.FEE_FULCRUM([0.1, 0.2], [0.1] * 3, 100, 0.01, 0.2), InputError, "one shape"),
        (lambda: udfs.FEE_CONTRACT_GRID(market=[["volatilty", 0.2]]), InputError, "'volatility'"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()
