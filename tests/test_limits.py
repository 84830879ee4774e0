"""Past each limit comes a message that names it, in a child with capped memory and CPU time."""

import json
import os
import subprocess
import sys

import pytest

from stackdbg.languages.contract.limits import MAX_KEPT_OUTPUT_BYTES, MAX_SOURCE_BYTES
from support.cli import saved, stackdbg

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
compiled_only = pytest.mark.skipif(
    "interpreted" in stackdbg("--version").stdout,
    reason="millions of steps take minutes when interpreted",
)

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({megabytes} << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
"""
COMMAND = "from stackdbg.cli.main import main; sys.exit(main())"
SESSION = """
import json
from stackdbg.debugger import Session
from stackdbg.debugger.engine.checkpoints import DEFAULT_BUDGET
session = Session.open(sys.argv[1], options=json.loads(sys.argv[2]))
reply = session.execute("continue")
print(session.stop.detail, reply.messages)
end = session.machine.steps
assert session.timeline.checkpoints.size <= DEFAULT_BUDGET
assert session.machine.host.output_length < 70 << 20
assert session.execute("backi").ok and session.machine.steps == end - 1
assert session.execute("goto 0").ok and session.machine.steps == 0
"""


def capped(script, *words, megabytes=2048, stdin=b"", stdout=subprocess.PIPE):
    command = [sys.executable, "-c", CAPPED.format(megabytes=megabytes) + script, *map(str, words)]
    return subprocess.run(command, input=stdin, stdout=stdout, stderr=subprocess.PIPE, check=False)


def doubling(first, line, last):
    return "\n".join([first, *(line.format(new=n + 1, old=n) for n in range(60)), last])


def case(name, text, message, *marks):
    return pytest.param(name, text, message, id=name, marks=marks)


OPTIONS = {"cachi": {"max-steps": 10**9}, "caique": {"engine": "rewrite"}}
VALUES, CALLS = "16,000,000 values", "1,000,000 nested calls"
SIZE = "1,000,000 instructions"
BINDINGS = "".join(f"'v{n} 1 # " for n in range(20))
HUGE_STACK = f"[ {'123456789 ' * 10_000}] 3000 [ dup 0 > ] [ dec over swap ] while dstk"
RUNAWAYS = [
    case("calls.ivth", ": f ; : f f 1 ; f", CALLS),
    case("copies.ivth", "1 2000000000 copy", VALUES),
    case("calls.cachi", ">f @f 1 end @f", "1,000,000 open calls", compiled_only),
    case("forks.cachi", ">f branch5 1 2 3 4 5 @f end @f", "1,000,000 threads", compiled_only),
    case("calls.caique", "f := f A\nf", CALLS, compiled_only),
    case("doubles.caique", "[A]" + " dup cat" * 60, "16,000,000"),
    case("doubles.lc3.caique", "[A]" + " dup cat" * 60, "over 64 MiB"),
    case("nests.lc3.caique", "[]" + " dup quote swap quote cat" * 60, "over 64 MiB"),
    case("calls.lc3.caique", "f := f A\nf", "memory is full"),
    case("calls.tachyon", "'f [ f 1 ] # f", CALLS, compiled_only),
    case("pages.tachyon", "[ TRUE ] [ begin ] while", "1,000,000 pages", compiled_only),
]
LARGE_RUNAWAYS = [
    case("pushes.back", "m [ 99999999 0 do 1 1 1 1 loop ]", VALUES, compiled_only),
    case("pushes.ivth", "1 1 1 1 0 0br -7", VALUES, compiled_only),
    case("sends.back", "m [ 99999999 0 do 0 1 send loop ]", "16,000,000 messages", compiled_only),
    case("allocates.back", "m [ 17 0 do 1000000 alloc loop ]", "limit of 16,000,000"),
    case("prints.cachi", "127 loop " * 4 + "9 out", "16,000,000 numbers", compiled_only),
    case("pushes.cachi", "127 loop " * 4 + "1 1 1 1", "16,000,000 stack values", compiled_only),
    case("pushes.caique", "f := " + "[A] " * 20 + "f\nf", VALUES, compiled_only),
    case("pushes.tachyon", "[ TRUE ] [ 1 1 1 1 ] while", VALUES, compiled_only),
    case("binds.tachyon", f"[ TRUE ] [ begin {BINDINGS}] while", "0,000 bindings", compiled_only),
]


def skip_if_large(name, but=()):
    if name not in but and any(name == one.id for one in LARGE_RUNAWAYS):
        skip_unless_large_tests()


def skip_unless_large_tests():
    if os.environ.get("STACKDBG_LARGE_TESTS") != "1":
        pytest.skip("it takes seconds; set STACKDBG_LARGE_TESTS=1")


def options_of(name):
    return OPTIONS.get(name.partition(".")[2], {})


@pytest.mark.parametrize(("name", "text", "message"), RUNAWAYS + LARGE_RUNAWAYS)
def test_a_run_ends_at_the_limit(name, text, message, tmp_path):
    skip_if_large(name, but=("pushes.ivth", "allocates.back", "binds.tachyon"))
    flags = [f"--{key}={value}" for key, value in options_of(name).items()]
    child = capped(COMMAND, "run", saved(tmp_path, text, name), *flags)
    assert message in child.stderr.decode()
    assert child.returncode == (0 if name.endswith(("cachi", "allocates.back")) else 70)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        *RUNAWAYS,
        *LARGE_RUNAWAYS,
        case("dumps.tachyon", HUGE_STACK, "64 MiB limit on output"),
        case("prints.tachyon", f"[ {'a' * 9999} ] [ TRUE ] [ dstk ] while", "64 MiB limit"),
    ],
)
def test_a_session_stops_at_the_limit_and_goes_back(name, text, message, tmp_path):
    skip_if_large(name)
    path, options = saved(tmp_path, text, name), json.dumps(options_of(name))
    child = capped(SESSION, path, options)
    assert (child.returncode, child.stderr) == (0, b"")
    assert message in child.stdout.decode()


def test_a_run_streams_more_output_than_its_memory_holds(tmp_path):
    path = saved(tmp_path, HUGE_STACK, "a.tachyon")
    child = capped(COMMAND, "run", path, megabytes=200, stdout=subprocess.DEVNULL)
    assert (child.returncode, child.stderr) == (0, b"")


def test_json_carries_all_the_kept_output(tmp_path):
    path = saved(tmp_path, HUGE_STACK, "a.tachyon")
    answer = json.loads(capped(COMMAND, "repl", "--json", path, stdin=b"continue").stdout)
    assert answer["reason"] == "limit"
    assert MAX_KEPT_OUTPUT_BYTES < len(answer["output"]) < MAX_KEPT_OUTPUT_BYTES + (2 << 20)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        case("doubles.back", doubling(": w0 1 ;", ": w{new} w{old} w{old} ;", "m [ w60 ]"), SIZE),
        case("brackets.back", "m " + "[ " * 200_000, "error"),
        case("brackets.caique", "[" * 200_000, "never closed"),
        case("nested.caique", "[" * 10_001 + "]" * 10_001, "10,000"),
        case("brackets.tachyon", "[" * 200_000, "10,000"),
    ],
)
def test_a_source_past_a_limit_is_refused(name, text, message, tmp_path):
    child = capped(COMMAND, "run", saved(tmp_path, text, name))
    assert child.returncode == 65
    assert message in child.stderr.decode()


def test_the_largest_source_loads_and_a_larger_does_not(tmp_path):
    path = saved(tmp_path, "7 .n".ljust(MAX_SOURCE_BYTES))
    assert capped(COMMAND, "run", path).stdout == b"7"
    for large in (saved(tmp_path, "7 .n".ljust(MAX_SOURCE_BYTES + 1)), "/dev/zero"):
        child = capped(COMMAND, "run", "--lang=ivth", large)
        assert child.returncode == 66
        assert b"16 MiB limit" in child.stderr


def test_a_huge_back_thread_is_refused_without_reading_it_all(tmp_path):
    skip_unless_large_tests()
    path = saved(tmp_path, f"m [ {'1 ' * 8_000_000}]", "a.back")
    assert SIZE in capped(COMMAND, "run", path, megabytes=600).stderr.decode()


def test_a_long_chain_of_back_aliases_can_be_debugged(tmp_path):
    aliases = [f": a{n + 1} a{n} ;" for n in range(3000)]
    doubles = [f": w{n + 1} w{n} w{n} ;" for n in range(15)]
    lines = [": a0 1 drop ;", *aliases, ": w0 a3000 ;", *doubles, "m [ 5 w15 ]"]
    path = saved(tmp_path, "\n".join(lines), "a.back")
    commands = b"break a7\ncontinue\ndelete 1\nbreak 1\ncontinue"
    child = capped(COMMAND, "repl", "--json", path, stdin=commands, megabytes=400)
    answers = child.stdout.splitlines()
    stops = [(one["reason"], one["step"]) for one in map(json.loads, answers)]
    assert (stops[1], stops[4]) == (("breakpoint", 1), ("breakpoint", 3))
