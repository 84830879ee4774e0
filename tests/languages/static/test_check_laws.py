"""What the checks are sure of comes true, in careless random programs with a token on each line.

Each law counts the claims that it has tried, so that it cannot pass by finding none.
"""

import os
import re
from contextlib import suppress
from random import Random

import pytest

from stackdbg.languages import LoadError
from stackdbg.languages.static.analysis import analyse
from support.programs.lc3 import assembly
from support.sessions import do, session_on

PROGRAMS = 5000 if os.environ.get("STACKDBG_RANDOM_TESTS") else 200
FAULT = re.compile(r"stack underflow|`\S+` wants")
GRAMMARS = {
    "ivth": (
        ": f {} ; : g {} ; {}",
        "0|1|2|3|+|nor|dup|drop|swap|rot|2 copy|3 copy|2 alt|.n|0br 1|0br 2|dup 0br 3|0br -4",
        "dup nor 0br 2 {} {}",
    ),
    "back": (
        ": f {} ; : g {} ; main [ 1 alloc ~p {} ]",
        "0|1|2|,|+|dup|drop|swap|rot|over|.|@p write|7 free|0 5 send 1 recv#",
        "if {} then {}|, if {} then {}|2 0 do {} loop {}|, 0 do {} loop {}",
    ),
    "tachyon": (
        "'x 1 # 'f [ {} ] # 'g [ {} ] # {}",
        "1|2|TRUE|[ ]|+|inc|<=|NOT|dup|drop|swap|over|rot3|'x $",
        "[ {} ] [ {} ] if|1 2 <= [ {} ] [ {} ] if|2 1 <= [ {} ] [ {} ] if|[ {} ] [ {} ] while",
    ),
    "cachi": (
        ">f {} end >g {} end {}",
        "0|1|2|+|dup|drop|swap|out|#p1|#p3",
        "ifg {} end {}|2 loop {} end {}",
    ),
}


def random_sessions(language):
    """`g` may use `f`, and the main code both."""
    template, words, blocks = GRAMMARS[language]
    f, g = ("@f", "@g") if language == "cachi" else "fg"
    for seed in range(PROGRAMS):
        chance = Random(seed)

        def code(calls, depth=1, chance=chance):
            return " ".join(
                chance.choice(blocks.split("|")).format(code(calls, 0), code(calls, 0))
                if depth and chance.random() < 0.3
                else chance.choice([*words.split("|"), *calls])
                for _ in range(chance.randint(depth, 2 + 2 * depth))
            )

        main = f"{chance.choice(['', '1', '1 2', '0 1 2'])} {code([f, g] * 5)}"
        text = "\n".join(template.format(code([]), code([f] * 3), main).split())
        with suppress(LoadError):  # Back's blocks may nest by way of a word.
            session = session_on(text, f"a.{language}", {"max-steps": 900}, input=b"1 0 2 0 " * 300)
            yield session, analyse(session.language, session.program), chance


def is_on(session, line):
    return bool(session.span) and session.span.line == line


@pytest.mark.parametrize("language", ["ivth", "back", "tachyon"])
def test_a_certain_fault_comes_whenever_its_line_is_reached(language):
    tried = 0
    for session, analysis, _ in random_sessions(language):
        tokens = session.sources[0].lines
        for line in (one.span.line for one in analysis.warnings if FAULT.match(one.message)):
            do(session, "goto 0", "delete")
            if not session.execute(f"break {line}").ok:  # In a word that nothing uses.
                continue
            if not is_on(session, line):
                do(session, "continue")
            if not is_on(session, line):
                continue
            depth = session.machine.call_depth(0)
            do(session, "delete", "continue")
            assert session.fault, " ".join(tokens)
            assert FAULT.match(session.fault.message), " ".join(tokens)
            # A loop's test runs before its `while` looks at the result.
            place = session.machine.frames(0, 100)[-1 - depth].span
            assert place.line == line or tokens[line - 1] == "while", " ".join(tokens)
            tried += 1
    assert tried > 25


def agrees(effect, before, after):
    inputs, outputs = (side.split() for side in effect.strip("( )").split("--"))
    if "value" in effect:
        inputs, outputs = ([""] * int(side[0]) if side else [] for side in (inputs, outputs))
    kept = len(before) - len(inputs)
    given = dict(zip(inputs, before[kept:], strict=True))
    return (
        after[:kept] == before[:kept]
        and len(after) == kept + len(outputs)
        and all(
            given.get(name, value) == value and is_of_type(name, value)
            for name, value in zip(outputs, after[kept:], strict=True)
            if name
        )
    )


def is_of_type(name, text):
    forms = {"n": r"-?\d+", "bool": "TRUE|FALSE", "list": r"\[.*"}
    return re.fullmatch(forms.get(name.rstrip("0123456789"), ".*"), text)


@pytest.mark.parametrize("language", GRAMMARS)
def test_inferred_effects_are_those_observed(language):
    tried, values = 0, "0 1 2 5 9".split() + ["TRUE"] * (language == "tachyon")
    for session, analysis, chance in random_sessions(language):
        tokens, definer = session.sources[0].lines, {"ivth": ";", "tachyon": "#"}.get(language)
        last = max((line for line, one in enumerate(tokens, 1) if one == definer), default=0)
        while session.span and session.span.line <= last:
            do(session, "step")
        before = [*map(str, range(10, 50)), *chance.sample(values, 4)]
        for name, _, effects in analysis.signatures:
            if not session.execute(f"!{' '.join(before)} {'@' * (language == 'cachi')}{name}").ok:
                continue
            if not (session.machine.typed or session.run_warnings):
                after = [one.text for one in session.machine.stack(0, 0, 500)][::-1]
                assert any(agrees(one, before, after) for one in effects.split(" or ")), tokens
                tried += 1
            do(session, "undo")
    assert tried > 50


def random_lc3(chance):
    def instruction(calls):
        first, second = (chance.choice(["R0", "R1", "R2"]) for _ in range(2))
        branch = f"BR{chance.choice(['n', 'z', 'p', 'nz', 'nzp'])} #1 | NOT {first}, {second}"
        return chance.choice(
            [
                f"ADD {first}, {second}, #{chance.randint(-1, 1)}",
                f"AND {first}, {second}, #{chance.randint(0, 1)} | {branch}",
                f"{chance.choice(['LD', 'ST'])} {first}, {chance.choice('AB')}",
                *(branch, "GETC", f"{chance.choice(['LD', 'ST'])} R7, S", *calls),
            ]
        )

    main, f, g = (
        " | ".join(instruction(calls) for _ in range(chance.randint(2, 6)))
        for calls in (["JSR F", "JSR G"], ["JSR G"], [])
    )
    return assembly(
        f"{main} | HALT | F {f} | RET | G {g} | RET | A .FILL 1 | B .FILL -1 | S .BLKW 1"
    )


def lc3_claims_tried(session, analysis):
    """Steps through the program, until it ends or is lost."""
    signatures = {one.name: one.text for one in analysis.signatures}
    said = {one.span.line: one.message for one in analysis.warnings}
    calls = []
    while not session.ended:
        line, machine = session.span.line, session.machine
        source, warning = session.sources[0].lines[line - 1], said.get(line, "")
        before = {one.name: one.value.number for one in machine.registers()}
        assert session.span not in analysis.unreachable
        goes_back = calls and before["R7"] == calls[-1][1]["PC"] + 1
        if "cannot return" in warning:
            assert not goes_back
            yield "R7"
        if "RET" in source and not goes_back:
            return
        do(session, "step")
        if "never be taken" in warning:
            assert is_on(session, line + 1)
            yield "branch"
        if "used here" in warning:
            assert any("never set" in one.message for one in session.run_warnings)
            yield "unset"
        if "JSR" in source:
            calls.append((source[-1], before))
        elif "RET" in source:
            name, at_call = calls.pop()
            changed = {one for one in ("R0", "R1", "R2") if at_call[one] != before[one]}
            assert changed <= set(signatures[name].partition("changes")[2].split())
            yield "changes"


def test_what_is_said_of_the_lc3_holds_at_every_step():
    tried = set()
    for seed in range(PROGRAMS):
        chance = Random(seed)
        session = session_on(random_lc3(chance), "a.asm", input=chance.randbytes(99))
        tried.update(lc3_claims_tried(session, analyse(session.language, session.program)))
    assert tried == {"R7", "branch", "unset", "changes"}
