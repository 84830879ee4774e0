import pytest

from support.cli import saved, stackdbg

PROGRAM = '.ORIG x3000\nLEA R0, MSG\nPUTS\nHALT\nMSG .STRINGZ "hi"\n'


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_builds_beside_the_source_and_prints_warnings(tmp_path):
    outcome = stackdbg("build", saved(tmp_path, PROGRAM, "a.asm"))
    assert (outcome.code, names(tmp_path)) == (0, ["a.asm", "a.obj", "a.sym"])
    assert "warning: the last `.END` is missing" in outcome.stderr


@pytest.mark.parametrize("name", ["b.obj", "b.bin", "b.hex"])
def test_what_is_built_runs(tmp_path, name):
    assert stackdbg("build", saved(tmp_path, PROGRAM, "a.asm"), "-o", tmp_path / name).code == 0
    assert stackdbg("run", tmp_path / name) == (0, b"hi", "")


def test_errors_write_nothing(tmp_path):
    outcome = stackdbg("build", saved(tmp_path, PROGRAM + "BR X", "a.asm"))
    assert (outcome.code, names(tmp_path)) == (65, ["a.asm"])


def test_an_input_is_never_overwritten(tmp_path):
    path = saved(tmp_path, b"\x30\x00\xf0\x25", "a.obj")
    outcome = stackdbg("build", path)
    assert (outcome.code, names(tmp_path)) == (2, ["a.obj"])
    assert "would overwrite" in outcome.stderr


def test_one_unwritable_file_stops_them_all(tmp_path):
    (tmp_path / "a.sym").mkdir()
    outcome = stackdbg("build", saved(tmp_path, PROGRAM, "a.asm"))
    assert (outcome.code, names(tmp_path)) == (74, ["a.asm", "a.sym"])


def test_a_language_with_nothing_to_build(tmp_path):
    outcome = stackdbg("build", saved(tmp_path, "1 .n"))
    assert outcome.code == 2
    assert "nothing to build" in outcome.stderr
