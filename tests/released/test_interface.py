"""Whatever a release offered keeps working. Never edit a pin: add at the end of what it records."""

import importlib
import json
from pathlib import Path

import pytest

from tests.released import interface

PINS = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*.json")}

# The one exception. The two releases put different parameters in the same place of these, so no signature can
# have both orders. The order is that of 418f0aa. From the parameter named here on, a call written for 3749189
# must name its arguments. test_calls.py makes such calls.
BY_KEYWORD_FROM = {
    "3749189 workbooks.sheets.sheet.Sheet": "charts",
    "3749189 workbooks.sheets.sheet.Sheet.__init__": "charts",
    "3749189 workbooks.templates.pages.factor_model.FactorModel.risk_of": "holdings",
    "3749189 xl_addin.cli.convert.convert": "kind",
    "3749189 xl_addin.cli.screen.screen": "kind",
    "3749189 xl_addin.cli.workbooks.report": "kind",
}
# This parameter of 3749189 has another name in 418f0aa, in the same place. Both names are accepted.
RENAMED = {"3749189 workbooks.templates.pages.fee_history.add_gross_to_net": {"gross": "given"}}


def each(section):
    cases = [(release, key, was) for release, pin in PINS.items() for key, was in pin[section].items()]
    assert cases
    return pytest.mark.parametrize(
        ("key", "was"), [case[1:] for case in cases], ids=[f"{release} {key}" for release, key, _ in cases]
    )


@each("signatures")
def test_a_function_keeps_its_arguments(key, was):
    now = interface.signatures()[key]
    assert len(now) >= len(was)
    for (name, required, default, words), old in zip(now, was, strict=False):
        assert [name, required, default] == old[:3]
        assert set(words) >= set(old[3])
    assert not any(required for _, required, *_ in now[len(was) :])


@each("labels")
def test_a_result_keeps_its_labels_in_their_places(key, was):
    now = interface.labels(*key.split(" ", 1))
    assert (now is None) == (was is None)
    for edge in was or ():
        assert now[edge][: len(was[edge])] == was[edge]


@each("commands")
def test_a_command_keeps_its_arguments_and_flags(key, was):
    now = interface.commands()[key]
    assert now["arguments"][: len(was["arguments"])] == was["arguments"]
    for flag, words in was["flags"].items():
        assert set(now["flags"][flag]) >= set(words)


@each("names")
def test_a_public_name_stays_where_it_was(key, was):
    module = importlib.import_module(key)
    [release] = (release for release, pin in PINS.items() if pin["names"].get(key) is was)
    for name, old in was.items():
        value = getattr(module, name)
        if old:
            assert_still_fits(interface.shape(value), old, f"{release} {key}.{name}")


def assert_still_fits(now, old, name):
    """Every call that suited the old shape suits the new one."""
    for part in old.keys() & {"parameters", "fields"}:
        in_order = _keeping_their_places(old[part], name)
        assert now[part][: len(in_order)] == in_order, name
        assert set(old[part]) <= set(now[part]), name
    assert set(now.get("required", ())) <= set(old.get("required", ())), name
    for member, shape in old.get("members", {}).items():
        assert member in now["members"], f"{name}.{member}"
        if shape:
            assert_still_fits(now["members"][member], shape, f"{name}.{member}")


def _keeping_their_places(parameters, name):
    """All of a pin's parameters, except where the other release's pin has something else in their place."""
    if name in BY_KEYWORD_FROM:
        return parameters[: parameters.index(BY_KEYWORD_FROM[name])]
    return [RENAMED.get(name, {}).get(each, each) for each in parameters]
