"""What the checks are sure of comes true, in careless random programs with a token on each line."""

import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import LoadError
from stackdbg.languages.static.analysis import analyse
from support.programs.lc3 import assembly
from support.sessions import do, session_on

laws = settings(max_examples=int(os.environ.get("STACKDBG_EXAMPLES", 60)))
LIMIT = {"max-steps": 3000}


def soup(words, *blocks):
    phrases = st.sampled_from(words.split("|"))
    body = st.lists(phrases, max_size=3).map(" ".join)
    compound = st.one_of(st.builds(block.format, body, body) for block in blocks)
    return st.lists(st.one_of(phrases, phrases, compound), max_size=6).map(" ".join)


def programs(template, words, *blocks, calls="f|g"):
    """`f` uses no other word, `g` may use `f`, and the main code both."""
    parts = (soup(f"{words}|{more}", *blocks) for more in ("1", calls.split("|")[0], calls))
    return st.builds(template.format, *parts).map(lambda text: "\n".join(text.split()))


PROGRAMS = {
    "ivth": programs(
        ": f {} ; : g {} ; {}",
        "0|1|2|3|+|nor|dup|drop|swap|rot|2 copy|3 copy|2 alt|.n|0br 1|0br 2|dup 0br 3|0br -4",
        "dup nor 0br 2 {} {}",
    ),
    "back": programs(
        ": f {} ; : g {} ; main [ 1 alloc ~p {} ]",
        "0|1|2|,|+|dup|drop|swap|rot|over|.|@p write|7 free|0 5 send 1 recv#",
        "if {} then {}",
        ", if {} then {}",
        "2 0 do {} loop {}",
        ", 0 do {} loop {}",
    ),
    "tachyon": programs(
        "'x 1 # 'f [ {} ] # 'g [ {} ] # {}",
        "1|2|TRUE|[ ]|+|inc|<=|NOT|dup|drop|swap|over|rot3|'x $",
        "[ {} ] [ {} ] if",
        "1 2 <= [ {} ] [ {} ] if",
        "[ {} ] [ {} ] while",
    ),
    "cachi": programs(
        ">f {} end >g {} end {}",
        "0|1|2|+|dup|drop|swap|out|#p1|#p3",
        "ifg {} end {}",
        "2 loop {} end {}",
        calls="@f|@g",
    ),
}


def started(language, text):
    """None if it does not load, as when Back's blocks nest by way of a word."""
    try:
        return session_on(text, f"a.{language}", LIMIT, input=b"1 0 2 0 0 1 " * 500)
    except LoadError:
        return None


@pytest.mark.parametrize("language", ["ivth", "back", "tachyon"])
@laws
@given(data=st.data())
def test_a_certain_fault_comes_whenever_its_line_is_reached(language, data):
    if not (session := started(language, data.draw(PROGRAMS[language]))):
        return
    for warning in analyse(session.language, session.program).warnings:
        if not re.match(r"stack underflow|`\S+` wants", warning.message):
            continue
        do(session, "restart", "delete")
        if not session.execute(f"break {warning.span.line}").ok:  # In a word that nothing uses.
            continue
        if not (session.span and session.span.line == warning.span.line):
            do(session, "continue")
        if session.span and session.span.line == warning.span.line:
            depth = session.machine.call_depth(0)
            do(session, "delete", "continue")
            assert re.match(r"stack underflow|`\S+` wants", session.fault.message)
            frames = session.machine.frames(0, 100)
            assert frames[len(frames) - 1 - depth].span.line == warning.span.line or (
                session.program.sources[0].excerpt(warning.span) == "while"
            )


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


@pytest.mark.parametrize("language", PROGRAMS)
@laws
@given(data=st.data())
def test_inferred_effects_are_those_observed(language, data):
    text = data.draw(PROGRAMS[language])
    if not (session := started(language, text)):
        return
    defined = {"ivth": ";", "tachyon": "#"}.get(language)
    last = max((n for n, line in enumerate(text.split(), 1) if line == defined), default=0)
    while session.span and session.span.line <= last:
        do(session, "step")
    values = st.sampled_from("0 1 2 5 9".split() + ["TRUE", "FALSE"] * (language == "tachyon"))
    before = [*map(str, range(10, 80)), *data.draw(st.lists(values, min_size=4, max_size=4))]
    for name, _, effects in analyse(session.language, session.program).signatures:
        call = f"@{name}" if language == "cachi" else name
        session.execute(f"!{' '.join(before)} {call}")
        if not (session.machine.typed or session.fault or session.run_warnings or session.ending):
            after = [one.text for one in session.machine.stack(0, 0, 500)][::-1]
            assert any(agrees(one, before, after) for one in effects.split(" or ")), (name, after)
        do(session, "undo")


REGISTERS = st.sampled_from(["R0", "R1", "R2"])
INSTRUCTIONS = st.one_of(
    st.builds("ADD {}, {}, #{}".format, REGISTERS, REGISTERS, st.integers(-1, 1)),
    st.builds("AND {0}, {0}, #{1}".format, REGISTERS, st.integers(0, 1)),
    st.builds("{} {}, {}".format, st.sampled_from(["LD", "ST"]), REGISTERS, st.sampled_from("AB")),
    st.builds("BR{} #1 | NOT R2, R1".format, st.sampled_from(["n", "z", "p", "nz", "nzp"])),
    st.sampled_from(["GETC", "ST R7, S", "LD R7, S"]),
)


def routine(*calls):
    parts = INSTRUCTIONS | st.sampled_from(calls) if calls else INSTRUCTIONS
    return st.lists(parts, min_size=1, max_size=7).map(" | ".join)


LC3_PROGRAMS = st.builds(
    "{} | HALT | F {} | RET | G {} | RET | A .FILL 1 | B .FILL -1 | S .BLKW 1".format,
    routine("JSR F", "JSR G"),
    routine("JSR G"),
    routine(),
).map(assembly)


@laws
@given(LC3_PROGRAMS, st.binary(min_size=40, max_size=40))
def test_what_is_said_of_the_lc3_holds_at_every_step(text, keys):
    session = session_on(text, "a.asm", input=keys)
    analysis = analyse(session.language, session.program)
    signatures = {one.name: one.text for one in analysis.signatures}
    dead = {span.line for span in analysis.unreachable}
    said = {one.span.line: one.message for one in analysis.warnings}
    calls = []

    def registers():
        return {one.name: one.value.number for one in session.machine.registers()}

    for _ in range(60):
        line, before = session.span.line, registers()
        source = text.split("\n")[line - 1]
        assert line not in dead
        if "RET" in source and (not calls or before["R7"] != calls[-1][1]["PC"] + 1):
            return  # Nothing is promised once a program is lost.
        do(session, "step")
        if session.ended:
            return
        if "never be taken" in said.get(line, ""):
            assert session.span.line == line + 1
        if unset := re.match(r"(R\d) is used here", said.get(line, "")):
            assert any("never set" in one.message for one in session.run_warnings), unset
        if "JSR" in source:
            calls.append((source[-1], before))
        elif "RET" in source:
            name, at_call = calls.pop()
            changed = {one for one in ("R0", "R1", "R2") if at_call[one] != before[one]}
            assert changed <= set(signatures[name].partition("changes")[2].split())
