import pytest

from tests.options_wire.harness import Market


@pytest.fixture
def market():
    return Market()
