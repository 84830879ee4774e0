"""Loading with another release's prelude, OS or runtime, and with settled options."""

import random

import pytest

from stackdbg.languages import Host, LoadError, Source, Status
from stackdbg.languages.registry import language_named
from stackdbg.languages.reporting.report import fault_report

PROGRAMS = {
    "ivth": ("ivth", "1 2 3 rot swap dup drop .s swap rot 0 copy rot", {}),
    "lc3": ("lc3", '.ORIG x3000\nLEA R0, T\nPUTS\nHALT\nT .STRINGZ "hi"\n.END', {}),
    "lc3-2": ("lc3", ".ORIG x3000\nIN\nHALT\n.END", {"lc3-edition": "2"}),
    "caique": ("caique", "[A] [B] dip\n[A] [B] cons == [[A] B]", {}),
    "rewrite": ("caique", "[A] [B] dip\n[A] [B] cons == [[A] B]", {"engine": "rewrite"}),
}


def loaded(name, change):
    language_name, text, options = PROGRAMS[name]
    language = language_named(language_name)
    source = Source(f"test{language.endings[0]}", text)
    return language.load_with([source], options, change(list(language.bundled(options))))


def look_at(program, machine):
    machine.effect()
    machine.scopes(0)
    machine.frames(0, 10)
    machine.stack(0, 0, 10)
    assert all(region.size >= 0 for region in machine.regions())
    if position := machine.position():
        span = machine.thread(position.thread).span
        assert span is None or program.source(span.file)


def damaged(text, chance):
    lines = text.split("\n")
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randrange(len(lines)), chance.choice(lines)
        words = lines[at].split(";", 1)[0].split() or [""]
        words[chance.randrange(len(words))] = chance.choice([*other.split(), "0br", "#-1", "R6"])
        edits = [[], [other, lines[at]], [" ".join(words)], [lines[at], " ".join(words)]]
        lines[at : at + 1] = chance.choice(edits) or [""]
    return "\n".join(lines)


@pytest.mark.parametrize("name", PROGRAMS)
def test_todays_bundled_code_is_all_that_a_load_uses(name):
    given = []
    program = loaded(name, lambda bundled: given.extend(bundled) or bundled)
    assert {one.name for one in program.sources if one.bundled} <= {one.name for one in given}
    for missing in range(len(given)):
        with pytest.raises(LoadError, match="is missing"):
            loaded(name, lambda bundled, at=missing: bundled[:at] + bundled[at + 1 :])


@pytest.mark.parametrize("name", PROGRAMS)
def test_damaged_bundled_code_is_refused_or_runs_safely(name, rounds=25):
    chance, refused = random.Random(name), 0

    def change(bundled):
        at = chance.randrange(len(bundled))
        bundled[at] = bundled[at].with_text(damaged(bundled[at].text, chance))
        return bundled

    for _ in range(rounds):
        try:
            program = loaded(name, change)
        except LoadError:
            refused += 1
            continue
        program.sites()
        program.hints()
        machine = program.start(Host())
        for count in (0, 1, 1, 2, 3, 50, 3000):
            if machine.run(count) is Status.FAULT:
                assert "error" in fault_report(machine.fault(), program.sources, machine)
            look_at(program, machine)
    assert refused < rounds


@pytest.mark.parametrize(
    "prelude",
    ["", ": rot ;", ": rot rot ;", ": rot + + + + ;", ": rot 0 0br -9 ;", ": rot x ; : x 0br ;"],
)
def test_an_odd_ivth_prelude_ends_in_a_fault(prelude):
    program = loaded("ivth", lambda bundled: [bundled[0].with_text(prelude)])
    machine = program.start(Host())
    look_at(program, machine)
    while (status := machine.run(1 << 22)) is not Status.FAULT:
        assert status is not Status.EXIT
    assert machine.fault().message


@pytest.mark.parametrize(
    ("runtime", "cause"),
    [
        (lambda _: ".ORIG xFDFF\nPROGRAM .FILL 0\n.END\n", "ends before"),
        (lambda text: text.replace("HEAP_FULL", "NO_ROOM"), "no label `HEAP_FULL`"),
        (lambda text: text.replace("x3000", "xF000"), "no label `FETCH`"),
    ],
)
def test_a_runtime_that_the_debugger_cannot_follow_is_refused(runtime, cause):
    def change(bundled):
        return [bundled[0], bundled[1].with_text(runtime(bundled[1].text)), bundled[2]]

    with pytest.raises(LoadError, match=cause):
        loaded("caique", change)


@pytest.mark.parametrize(
    ("name", "defaults"),
    [
        ("back", {"quantum": 1000}),
        ("cachi", {"seed": 0, "max-steps": 10_000}),
        ("lc3", {"lc3-edition": 0}),
        ("caique", {"engine": "lc3"}),
    ],
)
def test_settled_options_state_the_defaults_and_keep_what_was_given(name, defaults):
    language, given = language_named(name), dict.fromkeys(defaults, 2)
    assert language.settled({}) == defaults
    assert language.settled(given) == given
