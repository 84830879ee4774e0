"""Saving changes a file's text and nothing else about it, or else nothing at all."""

import errno
import os
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stackdbg.debugger.saving import save
from stackdbg.languages.contract.source import SourceError, read_source
from support.cli import saved

posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX owners and modes")
OLD = "1 2 + .n\n"


def write(path, text):
    return save(read_source(str(path)).with_text(text))


@pytest.fixture
def linked(tmp_path):
    os.link(path := saved(tmp_path, OLD), tmp_path / "link.ivth")
    return path


def contents(folder):
    return [path.read_text() for path in folder.iterdir()]


@pytest.mark.parametrize("text", ["", "3\n", OLD * 3])
def test_hard_links_stay_one_file(linked, text):
    write(linked, text)
    assert contents(linked.parent) == [text, text]


@posix
@pytest.mark.parametrize("may_give_away", [True, False])
def test_owner_group_and_mode_stay(tmp_path, monkeypatch, may_give_away):
    if os.geteuid():
        pytest.skip("only root can make another's file")
    os.chown(path := saved(tmp_path, OLD), 1234, 5678)
    path.chmod(0o2750)
    before = path.stat()

    def refuse(*_):
        raise PermissionError

    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    write(path, "3")
    after = path.stat()
    assert (after.st_uid, after.st_gid, after.st_mode) == (1234, 5678, before.st_mode)
    assert contents(tmp_path) == ["3"]


def test_extended_attributes_stay(tmp_path):
    path = saved(tmp_path, OLD)
    try:
        os.setxattr(path, "user.course", b"306")
    except (AttributeError, OSError):
        pytest.skip("this file system has none")
    write(path, "3")
    assert os.getxattr(path, "user.course") == b"306"


@pytest.mark.parametrize("text", ["3\n", OLD * 3])
@pytest.mark.parametrize("failing", range(4))
def test_a_disk_that_fills_at_any_point_leaves_the_old_text(linked, monkeypatch, text, failing):
    calls = iter(range(99))

    def sync(_):
        # Were it a crash, one text or the other must be there in full.
        assert text in contents(linked.parent)
        if next(calls) == failing:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(SourceError, match="no space left"):
        write(linked, text)
    assert contents(linked.parent) == [OLD, OLD]


def test_a_file_that_cannot_be_put_back_leaves_its_draft(linked, monkeypatch):
    calls = iter(range(99))

    def sync(_):
        if next(calls) >= 2:
            raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(SourceError, match="half written") as raised:
        write(linked, "3\n")
    assert read_source(str(raised.value).split(" is in ")[1]).text == "3\n"


@pytest.mark.parametrize(
    ("before", "text", "after"),
    [
        (b"a\r\nb\nc\rd", "a\nB\nc\nd", b"a\r\nB\nc\rd"),
        (b"a\nb\r\nc\r\n", "new\na\nb\nc\nend\n", b"new\r\na\nb\r\nc\r\nend\r\n"),
        (b"a\r\n\nb\n\r\nc\r\n", "A\n\nb\n\nC\n", b"A\r\n\nb\n\r\nC\r\n"),
        (b"a\rb\r\n\nc", "a\n\nc", b"a\r\r\nc"),
        (b"a\r\nb\n", "", b""),
    ],
)
def test_each_line_keeps_its_end(tmp_path, before, text, after):
    write(path := saved(tmp_path, before), text)
    assert path.read_bytes() == after


@given(
    st.lists(st.sampled_from(["\n", "\r\n", "\r"]), min_size=2, max_size=8),
    st.lists(st.tuples(st.integers(0, 8), st.integers(0, 2), st.integers(0, 2)), max_size=4),
)
def test_untouched_lines_are_the_same_bytes_after_each_save(tmp_path_factory, ends, edits):
    text = "".join(f"{number}{end}" for number, end in enumerate(ends))
    path = saved(tmp_path_factory.getbasetemp(), text, "mixed.ivth")
    source = read_source(str(path))
    for edit, (at, removed, added) in enumerate(edits):
        before, lines = path.read_bytes().splitlines(keepends=True), source.lines[:-1]
        lines[at : at + removed] = [f"new {edit} {number}" for number in range(added)]
        source = save(source.with_text("".join(f"{line}\n" for line in lines)))
        assert read_source(str(path)).text == source.text
        untouched = {line for line in before if line.decode().rstrip() in lines}
        assert untouched <= set(path.read_bytes().splitlines(keepends=True))
