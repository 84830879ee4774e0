"""What Ivth programs do, and what they are told when they go wrong."""

from pathlib import Path

import pytest

from stackdbg.languages import Host, LoadError, Source, Status
from stackdbg.languages.ivth import Ivth

EXAMPLES = {Path(path).name: Path(path).read_text() for path, _ in Ivth().examples()}


def load(text):
    return Ivth().load([Source("test.ivth", text)], {})


def finish(text):
    machine = load(text).start(Host())
    while (status := machine.run(10_000)) is Status.READY:
        assert machine.steps < 2_000_000
    return machine, status


@pytest.mark.parametrize(
    ("text", "output"),
    [
        (EXAMPLES["hello.ivth"], "Hello, world!\n"),
        (EXAMPLES["arithmetic.ivth"], "5 1 0 42\n"),
        (EXAMPLES["fibonacci.ivth"], "0 1 1 2 3 5 8 13 21 34\n"),
        (EXAMPLES["buggy.ivth"].replace("0br -9", "0br -10"), "3 2 1 Go!\n"),
        ("", ""),
        ("0x1F600 .c 233 .c", "😀é"),
        ("1\u00a02 + .n", "3"),
        ("-2147483648 dup + .n 2147483647 dup + .n", "0-2"),
        ("0 0br 1 (* 65 .c 0 0br 1 *) 66 .c", "AB"),
        ("0 0br 1 (* : f 65 .c ; 0 0br 1 *) f", "A"),
        ("0 0br 2 : f 65 .c 0 0br 1 ; 66 .c", "AB"),
        (": (* why *) f 65 .c ; f", "A"),
        (": 0br .n ; 1 0br 2 .n", "12"),
        (": 2 3 ; 7 dup .s", "stack<7 7 7>"),
        (": 3 0 ; 0 0br 3 1 .n 2 4 .n", "4"),
        (": 4294967296 1 ; 4294967296 .n", "1"),
        ("1 0br -99 65 .c", "A"),
        ("0 0br 2147483647 65 .c", ""),
        ("5000 65 .c -1 + dup 0br 3 0 0br -10", "A" * 5000),
        ("1 70000 copy .s", f"stack<{' '.join('1' * 70000)}>"),
        ("(* c *) " * 20_000 + "1 .n", "1"),
    ],
    ids=lambda text: text[:30],
)
def test_output(text, output):
    machine, status = finish(text)
    assert (status, machine.host.output().decode()) == (Status.EXIT, output)


@pytest.mark.parametrize(
    ("text", "steps"),
    [("(* only *)", 0), (": f 1 2 ;", 1), (": f ; f", 2), ("1 dup", 4), ("1 0br 0 (* c *)", 2)],
)
def test_steps(text, steps):
    assert finish(text)[0].steps == steps


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("drop", 1, "`drop` needs 1 value, but the stack is empty"),
        (": f 1 2 rot ; f", 9, "`rot` needs 3 values, but the stack holds only 2"),
        ("1 2 5 alt", 7, "`5 alt` needs 5 values"),
        ("1 -1 alt", 6, "number -1"),
        ("0xD800 .c", 8, "not the code of a character"),
        ("-1 .c", 4, "not the code of a character"),
        (": f f ;", 5, "recursion needs an earlier, empty definition: put `: f ;` first"),
        ("f : f ;", 1, "definition on line 1 has not run"),
        ("1 dupp", 3, "did you mean `dup`?"),
        ("\u20131", 1, "en dash"),
        ("0 0br \u22123", 3, "minus sign"),
        ("007", 1, "no leading zeros"),
        ("(*note*)", 1, "white space"),
        ("0xFFFFFFFF", 1, "write -1"),
        ("9" * 5000, 1, "does not fit"),
        ("1 0br", 3, "nothing follows"),
        (": f 1 0br ; f 2", 7, "nothing follows"),
        ("1 : f 0 0br -4 ; f", 9, "before the start of its definition"),
        ("0 0br 2 : f ;", 13, "no definition to end"),
        ("0 0br 1 (* *)", 12, "no comment to end"),
        (": f *) ;", 5, "no comment to end"),
        ("0 0br 1 (* : f *)", 12, "no whole definition"),
        (": f ; : f f ; f", 11, "limit of 1,000,000 nested calls"),
        ("1 2147483647 copy", 14, "limit of 16,000,000 values"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_fault(text, column, words):
    machine, status = finish(text)
    assert status is Status.FAULT
    fault = machine.fault()
    assert fault.span[:3] == ("test.ivth", 1, column)
    assert words in f"{fault.message} {fault.suggestion}"
    assert fault.message in machine.effect().summary


def test_the_stack_holds_exactly_its_limit():
    machine = load(": many 16000000 copy ; 1 many dup").start(Host())
    while (status := machine.run(100)) is Status.READY:
        pass
    assert (status, machine.stack_depth(0)) == (Status.FAULT, 16_000_000)
    assert "`dup` would pass the limit" in machine.fault().message


def test_the_buggy_example_faults_after_its_cause():
    machine, status = finish(EXAMPLES["buggy.ivth"])
    assert (status, machine.host.output()) == (Status.FAULT, b"3 2 ")
    assert "`+` needs 2 values" in machine.fault().message


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("1 : f 2", 3, "definition of `f` is never closed"),
        (": f 1 : g 2 ;", 1, "definition of `f` is never closed"),
        (": f (* ; *)", 1, "definition of `f` is never closed"),
        ("(* a *) (* b (* c", 9, "comment is never closed"),
        (": ;", 1, "needs a name"),
        ("1 :", 3, "needs a name"),
    ],
)
def test_load_error(text, column, words):
    with pytest.raises(LoadError) as raised:
        load(text)
    [error] = raised.value.diagnostics
    assert error.span.column == column
    assert words in error.message


@pytest.mark.parametrize(
    ("text", "warned_of"),
    [
        *((text, []) for text in EXAMPLES.values()),
        ("frob (* prose *) : f nope ;", ["frob", "nope"]),
        ("0 0br x 2147483648", ["0br", "2147483648"]),
        (": f 0 0br -9 ;", ["0br"]),
        (": f f ;", ["f"]),
        ("0 0br 2 : f ;", [";"]),
        ("(* : f ; *) f", ["f"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_warnings(text, warned_of):
    program = load(text)
    assert [program.sources[0].excerpt(warning.span) for warning in program.warnings] == warned_of
    assert all(warning.severity == "warning" for warning in program.warnings)
