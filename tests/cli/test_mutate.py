import re

import pytest

from support.cli import saved, stackdbg

PROGRAM = "1 2 + out\n\t@random [ 4 * out ]\n"


def test_a_seed_means_the_same_everywhere(tmp_path):
    path = saved(tmp_path, PROGRAM, "p.cachi")
    outcome = stackdbg("mutate", path, "--generations", 5, "--seed", 7)
    assert (outcome.code, outcome.stdout) == (0, "0 2 @random out\n\t@random [ 4 * out ]\n")
    assert re.findall(r"generation (\d):", outcome.stderr) == list("012345")
    assert path.read_text() == PROGRAM


def test_a_picked_seed_is_named_and_repeats(tmp_path):
    path = saved(tmp_path, PROGRAM, "p.cachi")
    first = stackdbg("mutate", path)
    again = stackdbg("mutate", path, "--seed", re.search(r"--seed (\d+)", first.stderr)[1])
    assert again.stdout == first.stdout != PROGRAM


def test_the_encoding_and_line_ends_are_kept(tmp_path):
    data = b"\xef\xbb\xbf>note \xc3\xa9 end\r\n4\r\n[ out ]"
    outcome = stackdbg("mutate", saved(tmp_path, data, "p.cachi"), "--seed", 1)
    assert outcome.data != data
    assert re.sub(rb"\n\S+\r", b"\n4\r", outcome.data) == data


def test_a_lost_label_is_a_normal_end(tmp_path):
    path = saved(tmp_path, "[ >f 5 end ] @f:gift [ out ]", "p.cachi")
    outcome = stackdbg("mutate", path, "--generations", 9)
    assert outcome.code == 0
    assert "generation 1 lost the label `gift`" in outcome.stderr


def test_giving_up_loses_nothing(tmp_path):
    outcome = stackdbg("mutate", saved(tmp_path, "[ 1 out ]\n", "p.cachi"))
    assert (outcome.code, outcome.stdout) == (1, "[ 1 out ]\n")
    assert "nothing can be mutated" in outcome.stderr


@pytest.mark.parametrize(
    ("name", "words", "message"),
    [
        ("p.ivth", [], "is for Cachi-Forth programs, not Ivth"),
        ("p.cachi", ["--generations", "0"], "must be 1 or more"),
        ("p.cachi", ["--generations", "many"], "must be a whole number"),
        ("p.cachi", ["--runs", "2"], "use --generations"),
    ],
)
def test_wrong_usage(tmp_path, name, words, message):
    outcome = stackdbg("mutate", saved(tmp_path, "1", name), *words)
    assert (outcome.code, outcome.stdout) == (2, "")
    assert message in outcome.stderr
