"""Files of returns are read as the commands read them."""

import pandas as pd
import pytest

import fofrisk
from fofrisk._flags import as_keywords

DAYS = pd.date_range("2020-01-31", periods=12, freq="ME")
POINTS = [1.2, -2.5, 0.7, 3.1, -1.4, 2.2, 0.4, -0.9, 1.8, -3.3, 2.6, 1.1]


@pytest.fixture
def path(tmp_path):
    pd.DataFrame({"Ash": POINTS, "Elm": POINTS[::-1]}, DAYS.rename("date")).to_csv(tmp_path / "points.csv")
    return tmp_path / "points.csv"


def test_a_file_becomes_decimals_by_date_with_its_account(path):
    frame = fofrisk.read_returns(str(path), kind="percent", skip_columns=["Elm"])
    assert list(frame.index) == list(DAYS) and isinstance(frame.index, pd.DatetimeIndex)
    assert frame.to_dict("list") == {"Ash": pytest.approx([each / 100 for each in POINTS])}
    assert "Percent points divided by 100" in fofrisk.notes(frame)["points.csv"]
    assert len(fofrisk.read_returns(path, kind="percent", frequency="quarterly", columns="Elm")) == 4


def test_a_flag_with_its_value_becomes_a_keyword():
    said = 'Add --kind percent, --factors-sheet or --skip-columns "A,B" for a--kind.csv, or --force.'
    assert as_keywords(said) == (
        'Add kind="percent", `factors_sheet` or skip_columns="A,B" for a--kind.csv, or force=True.'
    )


def test_a_folder_is_merged(path):
    pd.DataFrame({"Oak": POINTS}, DAYS.rename("date")).to_csv(path.with_name("more.csv"))
    assert set(fofrisk.read_returns(path.parent, kind="percent")) == {"Ash", "Elm", "Oak"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ({"kind": "returns"}, "`kind`"),
        ({"kind": "points"}, "Use one of"),
        ({"kind": "percent", "columns": ["Oak"]}, "Oak"),
        ({"columns": []}, "columns is empty"),
    ],
)
def test_a_refusal_names_keywords_and_no_flags(path, flags, words):
    with pytest.raises(fofrisk.InputError) as refusal:
        fofrisk.read_returns(path, **flags)
    assert words in str(refusal.value) and "--" not in str(refusal.value)
