"""The first few seeds of `make fuzz`."""

import pytest
from fuzz.trials import KINDS, Trial

MOST_SEEDS = 40


@pytest.mark.parametrize("kind", KINDS)
def test_mutated_input_gets_clean_answers(kind):
    accepted = 0
    for seed in range(MOST_SEEDS):
        accepted += Trial(kind, seed).accepted
        if accepted == 3:
            return
    pytest.fail("too few inputs got past the parser to try what lies behind it")


def test_a_seed_repeats_its_trial():
    assert Trial("commands", 1).seen == Trial("commands", 1).seen
