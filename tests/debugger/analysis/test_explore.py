"""The search against brute force, which may switch threads before every instruction."""

import random
from pathlib import Path

import pytest

from stackdbg.debugger.analysis.explore import search as searching
from stackdbg.debugger.analysis.explore.search import Search
from stackdbg.debugger.replies import finish
from stackdbg.languages import Host, Source, Status
from stackdbg.languages.registry import installed
from support.cli import saved, stackdbg

INPUT = b"7 8"
PHRASES = [
    *("1 .", "2 .", "65536 read .", "65536 read 65536 write", "5 65536 write", "1 alloc"),
    *("2 alloc .", "65536 free", "0 3 send", "1 4 send", "recv .", "2 recv# -", ", ."),
    *("drop", "3 exit", "6 65536 read /", "2 0 do 9 . loop", "65536 read if recv then", "0 ~x"),
]


def load(text):
    back = installed()["back"]
    return back.load([Source("p.back", text)], back.steered({}))


def brute_force(program):
    """Each outcome with its fewest preemptions. It merges states by what the views show."""
    machine = program.start(host := Host())
    host.give(INPUT)
    host.input_closed = True
    threads = range(machine.thread_count())
    found, best = {}, {}
    pending = [(machine.snapshot(), host.snapshot(), b"", None, 0)]
    while pending:
        snapshot, host_state, before, last, cost = pending.pop()
        machine.restore(snapshot)
        ready = [one for one in threads if machine.thread(one).state == "ready"]
        for thread in ready or [None]:
            machine.restore(snapshot)
            host.restore(host_state._replace(output_length=0))
            if ready:
                machine.schedule(thread)
            status = machine.run(1)
            output = before + host.output()
            spent = cost + (last in ready and last != thread)
            if status is not Status.READY:
                outcome = output, status.name.lower(), machine.exit_code()
                found[outcome] = min(spent, found.get(outcome, spent))
                continue
            views = [
                (machine.thread(one), machine.stack(one, 0, 99), machine.mailbox(one, 99))
                for one in threads
            ]
            heap = machine.regions(), machine.memory(65536, 200)
            state = repr((views, heap, machine.steps, output, host.peek(9), thread))
            if spent < best.get(state, spent + 1):
                best[state] = spent
                pending.insert(0, (machine.snapshot(), host.snapshot(), output, thread, spent))
    return found


def random_program(seed):
    chance = random.Random(seed)
    sizes = chance.choice([(2, 2), (3, 2), (1, 3), (1, 1, 1)])
    bodies = [" ".join(chance.choices(PHRASES, k=size)) for size in sizes]
    bodies[0] = chance.choice(["", "1 alloc "]) + bodies[0]
    return "\n".join(f"t{number} [ {body} ]" for number, body in enumerate(bodies))


def searched(text, max_schedules=10**6, max_steps=10**6):
    chunks = iter([INPUT[:1], INPUT[1:], b""])
    search = Search(load(text), lambda: next(chunks), max_schedules, max_steps)
    finish(search.run())
    return search


@pytest.mark.parametrize("seed", range(50))
def test_it_finds_what_brute_force_does_with_as_few_preemptions(seed):
    text = random_program(seed)
    search = searched(text)
    found = {outcome[:3]: witness.preemptions for outcome, witness in search.outcomes.items()}
    assert search.complete
    assert found == brute_force(load(text)), text
    assert list(found.values()) == sorted(found.values())


@pytest.mark.parametrize("seed", range(24))
def test_every_recording_reproduces_its_outcome(seed, tmp_path):
    path = saved(tmp_path, random_program(seed), "p.back")
    limit = ("--max-steps", seed) if seed % 3 == 0 else ()
    run = stackdbg("explore", path, "--json", "--out", tmp_path, *limit, stdin=INPUT)
    outcomes = run.objects[0]["outcomes"]
    assert outcomes
    for outcome in outcomes:
        assert Path(outcome["recording"]).parent == tmp_path
        replay = stackdbg("replay", "--verify", outcome["recording"])
        assert (replay.code, replay.stdout) == (0, outcome["output"]), replay.stderr


def test_a_thread_that_never_ends_does_not_hide_the_others():
    search = searched("a [ 1 . 999999999999 0 do loop ] b [ 2 . recv ] c [ 4 exit ]", max_steps=500)
    assert (search.complete, search.cuts) == (False, {"steps"})
    ended = {one.output for one in search.outcomes if one.reason == "exit"}
    assert ended == {b"", b"1", b"2", b"12", b"21"}


def test_private_steps_add_no_schedules():
    text = "a [ 1 . {0} 0 do loop 2 . ] b [ {0} 0 do loop 3 . ]"
    assert searched(text.format(1)).schedules == searched(text.format(5000)).schedules


def test_a_search_that_just_fits_its_limit_is_complete():
    text = "a [ 1 . 2 . ] b [ 3 . 4 . ]"
    needed = searched(text).schedules
    assert searched(text, needed).complete
    assert searched(text, needed - 1).cuts == {"schedules"}


@pytest.mark.parametrize(("limit", "value"), [("MOST_STATES", 5), ("MOST_BYTES", 4000)])
def test_running_out_of_room_is_owned_up_to(limit, value, monkeypatch):
    monkeypatch.setattr(searching, limit, value)
    assert searched("a [ 1 . 2 . ] b [ 3 . 4 . ]").cuts == {"memory"}
