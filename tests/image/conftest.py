from subprocess import CalledProcessError

import pytest

from tests.image.bridge import IP, Bridge


@pytest.fixture
def bridge():
    if not IP:
        pytest.skip("iproute2 is not installed")
    with Bridge() as made:
        try:
            made.connect()
        except CalledProcessError as error:
            pytest.skip(f"a bridge of network namespaces needs root: {error.stderr.decode()}")
        yield made
