import os.path
import zipfile
from importlib import metadata

from stackdbg.languages import entry_points


def install(folder, name, text):
    (folder / name).mkdir(parents=True)
    (folder / name / "entry_points.txt").write_text(text)


def test_the_languages_are_those_that_python_finds():
    theirs = [entry.value for entry in metadata.entry_points(group="stackdbg.languages")]
    assert sorted(entry_points.references("stackdbg.languages")) == sorted(theirs) != []


def test_the_first_copy_of_each_package_counts(tmp_path, monkeypatch):
    install(tmp_path / "a", "My_Lang-2.0.dist-info", "[other]\nx = y\n[toy]\n# a = b\nn = new:L\n")
    install(tmp_path / "b", "my_lang.egg-info", "[toy]\nn = old:L\n")
    install(tmp_path / "b", "more-1.dist-info", "[toy]\r\nm=more:L\r\n")
    monkeypatch.syspath_prepend(tmp_path / "b")
    monkeypatch.syspath_prepend(tmp_path / "a")
    assert entry_points.references("toy") == ["new:L", "more:L"]


def test_an_archive_is_searched_when_no_folder_has_the_group(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "app.zip", "w") as archive:
        archive.writestr("app-1.dist-info/METADATA", "Name: app\n")
        archive.writestr("app-1.dist-info/entry_points.txt", "[toy]\nn = app:L\n")
    monkeypatch.syspath_prepend(tmp_path / "app.zip")
    assert entry_points.references("toy") == ["app:L"]


def test_a_reference_may_have_dots_spaces_and_extras():
    assert entry_points.load("os : path.join [fast]") is os.path.join
