import pytest


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(text):
        (tmp_path / "a.ivth").write_bytes(text.encode())
        return (tmp_path / "a.ivth").relative_to(tmp_path)

    return write
