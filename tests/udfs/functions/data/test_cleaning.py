import numpy as np
import pytest

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from benchmarks.backfill_data import synthetic_design
from tests.support import by_column, by_row, column, monthly, shared_frame

METHODS = ["auto", "pca", "em", "pcr", "regression"]


def panel(rows=40, series=4):
    return 0.01 * synthetic_design(1, rows, series, factors=1)[0]


def cells(values):
    return monthly(**{f"fund {i + 1}": series for i, series in enumerate(values.T)})


def numbers(table):
    return np.array([[np.nan if cell == "" else cell for cell in row[1:]] for row in table[1:]])


def test_keep_fills_inner_gaps_and_invents_no_history():
    values = panel()
    values[:10, 0] = values[-5:, 1] = values[20, 2] = np.nan
    kept = numbers(udfs.PCA_BACKFILL(cells(values), "", "", "", "keep"))
    assert np.isnan(kept).sum() == 15
    assert not np.isnan(kept[20]).any()
    assert not np.isnan(numbers(udfs.PCA_BACKFILL(cells(values)))).any()


def test_the_layout_is_kept():
    values = panel()
    values[7, 1] = np.nan
    down = udfs.PCA_BACKFILL(cells(values))
    assert udfs.PCA_BACKFILL(list(zip(*cells(values), strict=True))) == list(
        map(list, zip(*down, strict=True))
    )
    assert udfs.PCA_BACKFILL(values) == [row[1:] for row in down[1:]]
    assert udfs.PCA_BACKFILL(cells(panel())) == cells(panel())


def test_skipped_arguments_sent_as_zeros_mean_the_defaults(sample):
    assert udfs.PCA_BACKFILL(sample["faulty"], *[0] * 8) == udfs.PCA_BACKFILL(sample["faulty"])


@pytest.mark.parametrize("method", METHODS)
def test_constant_and_empty_series_leave_the_others_unharmed(method):
    values = panel()
    values[7, 1] = np.nan
    awkward = np.column_stack([values, np.full(40, 0.003), np.full(40, np.nan)])
    awkward[9, 4] = np.nan
    filled = numbers(udfs.PCA_BACKFILL(cells(awkward), "returns", method))
    assert filled[:, :4] == pytest.approx(numbers(udfs.PCA_BACKFILL(cells(values), "returns", method)))
    assert (filled[:, 4] == 0.003).all()
    assert np.isnan(filled[:, 5]).all()


@pytest.mark.parametrize("method", METHODS)
def test_an_empty_row_and_a_lone_fund_get_about_the_mean(method):
    for values in (panel(), panel()[:, :1]):
        values[12] = np.nan
        filled = numbers(udfs.PCA_BACKFILL(cells(values), "returns", method))
        assert filled[12] == pytest.approx(np.nanmean(values, axis=0), abs=0.003)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("series", [25, 80])
def test_more_series_than_dates(method, series):
    truth = panel(15, series)
    values = truth.copy()
    gaps = np.arange(10), np.arange(10)
    values[gaps] = np.nan
    errors = (numbers(udfs.PCA_BACKFILL(cells(values), "returns", method)) - truth)[gaps]
    assert np.sqrt(np.mean(errors**2)) < 0.5 * truth.std()


def test_lone_levels_are_joined_by_a_line_and_prices_by_steady_growth():
    assert np.ravel(udfs.PCA_BACKFILL(column([1, None, None, 4]), "levels")) == pytest.approx([1, 2, 3, 4])
    assert np.ravel(udfs.PCA_BACKFILL(column([100, None, 121]), "prices")) == pytest.approx([100, 110, 121])


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((column([100, None, 102]),), InputError, "set kind to"),
        ((column([100, None, -2]), "prices"), NumberError, "-2 in period 3"),
        ((column([0.01, None, 0.02]), "returns", "knn"), InputError, "auto, pca"),
        ((np.where(np.eye(9, 160), np.nan, panel(9, 160)), "returns", "em"), InputError, "up to 150"),
        ((np.where(np.eye(120), np.nan, panel(120, 120)), "", "pcr", "", "", "", "", 20), InputError, "fits"),
    ],
)
def test_backfill_refusals(arguments, error, words):
    with pytest.raises(error, match=words):
        udfs.PCA_BACKFILL(*arguments)


@pytest.mark.slow
def test_the_contest_ranks_the_methods_as_the_paper_does():
    table = udfs.BACKFILL_TEST(synthetic_design(1, 150, 15, 3)[0], "changes", 0.05, 1, 10)
    rows = by_row(table)
    assert by_column(table)["rank"] == [1, 2, 3, 4, 5]
    assert rows["pca"]["rmse"] < rows["pcr"]["rmse"] < rows["regression"]["rmse"]
    assert rows["pca"]["kruskal-wallis p"] < 0.001
    assert rows["pca"]["p against regression"] == rows["regression"]["p against pca"] < 0.05
    assert rows["auto"]["p against pca"] > 0.05
    for row in rows.values():
        assert row["mean error"] < row["90% error"] < row["95% error"] < row["99% error"] < row["max error"]
        assert row["rmse over naive"] < 0.7


@pytest.mark.parametrize("kind", ["levels", "prices"])
def test_the_contest_on_long_holes_beats_a_straight_line(kind):
    values = 100 * np.cumprod(1 + panel(120), axis=0)
    assert by_row(udfs.BACKFILL_TEST(values, kind, 0.05, 10, 3))["auto"]["rmse over naive"] < 0.6


def test_contest_refusals():
    with pytest.raises(TooLittleData, match="shorter block"):
        udfs.BACKFILL_TEST(panel(), "returns", 0.05, 50)
    with pytest.raises(InputError, match="part of the data"):
        udfs.BACKFILL_TEST(panel(12, 200))
    with pytest.raises(NumberError, match="5%"):
        udfs.BACKFILL_TEST(panel(), "returns", 5)


def test_clean_data_gives_the_header_alone(sample):
    assert udfs.DATA_CHECK(sample["funds"]) == [["series", "date", "problem", "value", "note"]]
    assert udfs.DATA_CLEAN(sample["mature"]) == sample["mature"]


def test_every_planted_fault_is_listed_and_only_those_cells_change(sample):
    faulty = sample["faulty"]
    planted = {
        (name, row[0])
        for row, sound in zip(faulty[1:], sample["funds"][1:], strict=True)
        for name, cell, truth in zip(faulty[0], row, sound, strict=True)
        if cell != truth
    }
    assert {(row[0], row[1]) for row in udfs.DATA_CHECK(faulty)[1:]} == planted
    cleaned = udfs.DATA_CLEAN(faulty)
    changed = {
        (name, row[0])
        for row, new in zip(faulty[1:], cleaned[1:], strict=True)
        for name, cell, value in zip(faulty[0], row, new, strict=True)
        if ("" if cell is None else cell) != value
    }
    assert changed == planted
    assert len(udfs.DATA_CHECK(cleaned)) == 1
    assert not np.isnan(numbers(udfs.DATA_CLEAN(faulty, "returns", "fill"))).any()


@pytest.mark.parametrize(("kind", "wrong"), [("returns", -99.99), ("prices", 0.0)])
def test_an_impossible_value_is_listed_and_replaced_even_at_the_start(kind, wrong):
    truth = panel() if kind == "returns" else np.cumprod(1 + panel(), axis=0)
    values = truth.copy()
    values[0, 2] = wrong
    assert [row[:4] for row in udfs.DATA_CHECK(values, kind)[1:]] == [["series 3", 1, "impossible", wrong]]
    assert udfs.DATA_CLEAN(values, kind)[0][2] == pytest.approx(truth[0, 2], abs=0.01)


def test_a_jump_is_listed_and_left():
    values = np.cumprod(1 + panel(), axis=0)
    values[20:, 0] *= 100
    assert by_column(udfs.DATA_CHECK(values, "prices"))["problem"] == ["jump"]
    assert udfs.DATA_CLEAN(values, "prices") == values.tolist()


def test_a_problem_with_a_whole_series_gets_one_row_without_a_date():
    values = panel()
    values[:, 0] *= 200
    values[:, 1], values[:, 2] = 0.01, np.nan
    found = by_column(udfs.DATA_CHECK(cells(values)))
    assert (found["problem"], found["date"]) == (["units", "constant", "empty"], ["", "", ""])
    with pytest.raises(InputError, match="percent points"):
        udfs.DATA_CLEAN(cells(values))


@pytest.mark.parametrize("name", ["edhec_gaps.csv", "credit_suisse_1994_2005.csv"])
def test_a_real_crash_is_no_spike_in_a_series_on_its_own(name):
    for _, series in shared_frame(name).items():
        assert "spike" not in [row[2] for row in udfs.DATA_CHECK(series)]


@pytest.mark.parametrize(
    ("row", "value", "listed"), [(33, -0.11, False), (20, -0.11, True), (33, 0.11, True), (33, -0.9, True)]
)
def test_october_2008_vouches_for_a_loss_of_a_credible_size(row, value, listed):
    fund = np.random.default_rng(3).normal(0, 0.01, 60)
    fund[row] = value
    assert len(udfs.DATA_CHECK(monthly(2006, fund=fund))) == 1 + listed
    assert (udfs.DATA_CLEAN(monthly(2006, fund=fund))[row + 1][1] != value) == listed
