import pytest

from tests.gateway.harness import Market


@pytest.fixture
def market():
    return Market()
