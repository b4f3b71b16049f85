import pytest

from tests.fofrisk.comparing import frame_of


@pytest.fixture
def returns(sample):
    return frame_of(sample["funds"])


@pytest.fixture
def factors(sample):
    return frame_of(sample["factors"])


@pytest.fixture
def fund(returns):
    return returns["Sim Distressed"]
