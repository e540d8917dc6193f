import pytest

from tests.flow.itch_files import framed, notable, verify_file
from tests.flow.live import Live


@pytest.fixture
def verify(tmp_path):
    def verify(content):
        (tmp_path / "day").write_bytes(content)
        return notable(verify_file(tmp_path / "day"))

    return verify


@pytest.fixture
def live(tmp_path):
    """Takes a file or a list of ITCH messages, and the time to start at."""
    opened = []

    def live(day, start, symbols=()):
        if isinstance(day, list):
            (tmp_path / "day").write_bytes(framed(*day))
            day = tmp_path / "day"
        opened.append(Live(day, start, symbols))
        return opened[-1]

    yield live
    for each in opened:
        each.close()
