"""--help as a newcomer reads it."""

import pytest
from typer.main import get_command

from tests.support import fofrisk
from xl_addin.cli.app import app
from xl_addin.cli.help import TASKS


@pytest.mark.slow
def test_every_command_stands_under_a_task_and_the_demo_comes_first():
    assert {name for names in TASKS.values() for name in names} == set(get_command(app).commands)
    said = fofrisk("--help").stdout
    places = [
        said.index(word) for word in ("Start", " demo ", "Each month", " report ", " convert ", "Set up")
    ]
    assert places == sorted(places)


@pytest.mark.slow
def test_a_switch_shows_no_type():
    said = fofrisk("report", "--help").stdout + fofrisk("--help").stdout
    assert "--force" in said and "bool" not in said
