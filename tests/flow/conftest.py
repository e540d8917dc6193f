import pytest

from tests.flow.itch_files import notable, verify_file


@pytest.fixture
def verify(tmp_path):
    def verify(content):
        (tmp_path / "day").write_bytes(content)
        return notable(verify_file(tmp_path / "day"))

    return verify
