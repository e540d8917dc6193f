import pytest

from tests.gateway.options.harness import Market


@pytest.fixture
def market():
    return Market()
