import pytest

from support.editor import Editor


@pytest.fixture
def editor(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # `cwd` moves the whole process.
    editor = Editor()
    yield editor
    editor.close()
