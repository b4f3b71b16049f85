import gc
import os

# The tests run in parallel already, and their matrices are too small to gain from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Many tests start the command, which would otherwise compile its source each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import pytest
from hypothesis import HealthCheck, settings

# A workbook is millions of small objects, which the collector would scan over and over.
gc.set_threshold(200_000, 20, 20)

settings.register_profile(
    "quick",
    max_examples=25,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def sample():
    """The named sample ranges. Copy one before changing it."""
    from workbooks.examples import example_ranges

    return example_ranges()


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """A LibreOffice profile with fofrisk installed."""
    from tests.office import make_profile

    return make_profile(tmp_path_factory.mktemp("profile"))
