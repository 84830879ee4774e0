import re
from itertools import islice, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import Host, Source, Status
from stackdbg.languages.cachi import Cachi
from stackdbg.languages.contract.evolution import CannotMutate
from support.programs.cachi import programs


def generations(text, count, seed=0, options=None):
    evolution = Cachi().evolve(Source("p.cachi", text), options or {}, seed)
    return islice(filter(None, evolution), count + 1)


def really_run(source, options):
    host = Host()
    machine = Cachi().load([source], options).start(host)
    while machine.run(1000) is Status.READY:
        pass
    return machine.steps, host.output().decode().strip()


def protected(words):
    opened, found = [], set()
    for index, word in enumerate(words):
        if opened or word in "[]":
            found.add(index)
        opened = [*opened, index] if word == "[" else opened[:-1] if word == "]" else opened
    return found


@settings(max_examples=25, deadline=None, derandomize=True)
@given(programs(), st.integers(0, 999), st.sampled_from([" ", "\t ", "\n\n", "\xa0"]))
def test_mutants_keep_the_layout_and_earn_their_place(case, seed, space):
    _, text, options = case[:3]
    text, options = f"7{space}out {text.replace(' ', space)}", {**options, "max-steps": 200}
    line = []
    try:
        line.extend(generations(text, 3, seed, options))
    except CannotMutate:
        assert len(line) > 1  # The 7 can always change.
    limit, _ = really_run(line[0].source, options)
    options["max-steps"] = limit
    for parent, mutant in pairwise(line):
        old, new = parent.source.text.split(), mutant.source.text.split()
        assert re.split(r"\S+", mutant.source.text) == re.split(r"\S+", text)
        changed = [at for at in range(len(old)) if old[at] != new[at]]
        assert protected(new) == protected(old)
        assert not protected(old) & set(changed)
        assert [(old[at], new[at]) for at in changed] == [one[1:] for one in mutant.changes]
        assert all(mutant.source.excerpt(one.span) == one.new for one in mutant.changes)
        steps, output = really_run(mutant.source, options)
        assert (steps, output) == (mutant.steps, mutant.output)
        assert output != really_run(parent.source, options)[1]
        assert steps >= 0.9 * limit


@pytest.mark.parametrize(
    "text", ["[ 1 [ 2 ] 3 ] 4 [ out ]", "] 4 [ out 5 out", ">note 1 2 3 end 4 [ out ]"]
)
def test_only_the_free_token_changes(text):
    for seed in range(10):
        _, mutant = generations(text, 1, seed)
        assert [one.old for one in mutant.changes] == ["4"]


def test_a_note_that_is_called_is_code():
    _, mutant = generations("[ >note ] 4 [ out end @note ]", 1)
    assert [one.old for one in mutant.changes] == ["4"]


def test_one_token_changes_if_one_is_enough():
    assert [len(one.changes) for one in generations("1 2 + out 3 4 * out", 20)] == [0] + [1] * 20


def test_two_tokens_change_if_one_is_not_enough():
    # Each 0 must stay a push to get past its `prune`, and only their product is looked at.
    text = "[ 99 ] 0 [ swap prune 99 ] 0 [ swap prune * 0 ifl 9 out end 1 1 ]"
    _, mutant = generations(text, 1)
    assert len(mutant.changes) == 2


def test_a_lost_label_ends_the_evolution():
    line = list(generations("[ >f 5 end ] @f:gift [ out ]", 9))
    assert [list(one.lost_labels) for one in line] == [[], ["gift"]]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "nothing can be mutated"),
        ("[ 1 out ]", "nothing can be mutated"),
        (">note a b end", "nothing can be mutated"),
        (">f 1 out end", "takes no steps"),
        ("[ 0 prune ] 1 out", "gave up after"),
    ],
)
def test_it_gives_up(text, reason):
    with pytest.raises(CannotMutate, match=reason):
        list(generations(text, 1))
