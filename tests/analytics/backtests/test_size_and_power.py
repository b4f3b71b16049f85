"""Each backtest rejects a right model about 5% of the time, and a wrong one nearly always."""

import pytest

from benchmarks.accuracy.backtest_size import clustered, rejection_rate, right, understated


@pytest.mark.slow
@pytest.mark.parametrize(
    ("test", "wrong", "runs"),
    [
        ("Kupiec, exact p", understated, 600),
        ("Independence", clustered, 600),
        ("Conditional coverage", clustered, 600),
        ("Berkowitz, tail", understated, 600),
        ("Berkowitz, density", clustered, 200),
        ("ES, p", understated, 600),
        ("Durations, exact p", clustered, 150),
        ("Diebold-Mariano", understated, 600),
    ],
)
def test_size_and_power(test, wrong, runs):
    three_standard_errors = 3 * (0.05 * 0.95 / runs) ** 0.5
    assert rejection_rate(test, right, 2000, 0.95, runs) == pytest.approx(0.05, abs=three_standard_errors)
    assert rejection_rate(test, wrong, 4000, 0.95, 20) >= 0.75
