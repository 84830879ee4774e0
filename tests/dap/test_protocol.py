import io
import random
import signal
import sys

import pytest

from stackdbg.dap.framing import framed, read_messages
from stackdbg.languages.registry import installed
from support.cli import saved, spawn
from support.sessions import LANGUAGES

REQUESTS = """
    continue reverseContinue next stepIn stepOut stepBack pause setBreakpoints threads stackTrace
    setFunctionBreakpoints setInstructionBreakpoints setDataBreakpoints breakpointLocations scopes
    dataBreakpointInfo variables exceptionInfo setVariable setExpression evaluate completions source
    readMemory writeMemory disassemble loadedSources launch attach configurationDone nonsense
""".split()
NUMBERS = """threadId frameId variablesReference start count startFrame levels line column endLine
    endColumn offset instructionOffset instructionCount sourceReference""".split()
TEXTS = """name value expression context text memoryReference instructionReference data dataId
    condition hitCondition logMessage granularity filter accessType""".split()
WORDS = [
    "",
    "top",
    "R0",
    "stack[0]",
    "0x6000",
    "-5",
    "repl",
    "line",
    "AAAA",
    "0:top",
    "\ud800",
    "{",
]
WORDS += ["\0", "mem[99999999999999999999999]", "9" * 24, "0:mem[1]", "back", "²", "stack[²]"]
JUNK = [None, True, 1.5, [], {}, [[]], "x", -1, 2**70]


def body(text):
    return b"Content-Length: %d\r\n\r\n%b" % (len(text), text)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Length: 2\r\n\r\n{}", "Content-Length"),
        (b"Content-Length: -1\r\n\r\n", "Content-Length"),
        (b"Content-Length: 99999999999\r\n\r\n", "limit"),
        (body(b"{oops"), "not JSON"),
        (body(b'"\xff"'), "not JSON"),
        pytest.param(body(b"[" * 100_000), "not JSON", id="deep"),
        (body(b"[]"), "must be an object"),
        (body(b'{"seq": 1, "type": "request"}'), "`command` is missing"),
        (body(b'{"seq": 1, "type": "request", "command": "fly"}'), "not supported"),
    ],
)
def test_a_malformed_message_is_answered_and_the_server_lives_on(editor, data, cause):
    editor.write(data)
    response = editor.response()
    assert not response["success"] and cause in response["message"]
    assert editor.ask("initialize")["supportsStepBack"]


def random_arguments(chance, path, nested=True):
    numbers = [0, 1, 1, 1, 2, 3, 5, 40, -1, 2**31, 2**53]
    fields = {name: chance.choice(numbers) for name in NUMBERS if chance.random() < 0.8}
    fields |= {name: chance.choice(WORDS) for name in TEXTS if chance.random() < 0.8}
    fields["source"] = {"path": chance.choice([path, path, *WORDS[-10:]])}
    if nested:
        fields["breakpoints"] = [random_arguments(chance, path, False) for _ in range(2)]
    if chance.random() < 0.3:
        fields[chance.choice(list(fields))] = chance.choice(JUNK)
    return fields


@pytest.mark.parametrize("language", LANGUAGES)
def test_random_requests_are_all_answered(editor, language):
    chance, path = random.Random(language), installed()[language].examples()[0].path
    editor.start(path, **{"max-steps": 300})
    successes = 0
    for _ in range(400):
        successes += editor.send(chance.choice(REQUESTS), **random_arguments(chance, path))[
            "success"
        ]
    assert 0 < successes < 400
    assert editor.ask("threads")["threads"]


def test_the_command_writes_only_protocol_and_ends_with_its_input(tmp_path):
    program = str(saved(tmp_path, ": f 65 .c 0 0br -5 ; f"))
    requests = [("initialize", {}), ("launch", {"program": program}), ("configurationDone", {})]
    data = b"".join(
        framed({"seq": number, "type": "request", "command": command, "arguments": arguments})
        for number, (command, arguments) in enumerate(requests, 1)
    )
    with spawn("dap") as child:
        output, errors = child.communicate(data, timeout=60)
    messages = list(read_messages(io.BytesIO(output)))
    assert (child.returncode, errors) == (0, b"")
    assert b"".join(map(framed, messages)) == output
    names = [one.get("command") or one["event"] for one in messages]
    assert names[:4] == ["initialize", "launch", "initialized", "configurationDone"]


def test_disconnect_ends_the_command_while_its_input_is_open():
    with spawn("dap") as child:
        child.stdin.write(framed({"seq": 1, "type": "request", "command": "disconnect"}))
        child.stdin.flush()
        assert (child.wait(60), child.stderr.read()) == (0, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="needs Unix signals")
@pytest.mark.parametrize(("closes_first", "code"), [(True, 0), (False, 130)])
def test_sigint_is_an_interruption_only_while_the_input_is_open(closes_first, code):
    with spawn("dap") as child:
        child.stdin.write(framed({"seq": 1, "type": "request", "command": "initialize"}))
        child.stdin.flush()
        next(read_messages(child.stdout))
        if closes_first:
            child.stdin.close()
        child.send_signal(signal.SIGINT)
        assert (child.wait(60), child.stderr.read()) == (code, b"")
