"""`eval` and `call` in Back's threads."""

import pytest

from stackdbg.languages.back import Back
from support.sessions import do, everything, session_on

PAIR = """\
: square
  dup * ;
main [ : own 100 + ; 5 ~x
  3 0 do
    @x square .
  loop ]
worker [ : theirs 1 ; 0 recv square send ]
"""


def back(text=PAIR, *commands, name="a.back", **settings):
    session = session_on(text, name, **settings)
    if commands:
        do(session, *commands)
    return session


def stack(session, thread=0):
    return [value.number for value in session.machine.stack(thread, 0, 99)][::-1]


def printed(session):
    return session.machine.host.output().decode()


def frames(session):
    return [frame.name for frame in session.machine.frames(session.thread, 9)]


def states(session):
    machine = session.machine
    return [machine.thread(thread).state for thread in range(machine.thread_count())]


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        (["!2 3 +"], [5]),
        (["!( nothing )"], []),
        (["!3 square own"], [109]),
        (["step 2", "!@x"], [5]),
        (["!7 ~y", "!@y @y"], [7, 7]),
        (["!: cube dup square * ;", "call cube(2)"], [8]),
        (["!: own 1 ;", "!own"], [1]),
        (["!: own 1 ;", "undo", "!0 own"], [100]),
        (["!7 ~y", "undo", "!@y 0 ~y"], [0]),
        (["!1 6 send recv"], [36]),
        (["!0 if 1 then 0 0 do 2 loop"], []),
        (["continue", "!1 4 send recv"], [16]),
        (["thread 1", "!: both theirs 2 ;", "thread 0", "!both"], [1, 2]),
    ],
)
def test_results(commands, expected):
    session = back(PAIR, *commands)
    assert (stack(session), list(session.machine.typed)) == (expected, [])


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("!main [ 1 2 + ]", "type only what goes between the brackets: `1 2 +`"),
        ("![", "type only what goes between the brackets"),
        ("!1 ]", "this `]` has no `[`"),
        ("!1 if", "this `if` has no `then`"),
        ("!: f 1", "the definition of `f` is never closed"),
        ("!: f 1 ; 2 ~z @y", "`@y` has no `~y` in the thread `main`"),
        ("!sqare", "did you mean `square`"),
        ("!theirs", "it is local to `worker`; choose that with `thread 1`"),
        ("call worker", "it names a thread"),
        ("call if(1)", "this `if` has no `then`"),
    ],
)
def test_code_that_does_not_load_changes_nothing(command, expected):
    session = back()
    before = everything(session.machine)
    assert expected in session.execute(command).error
    assert everything(session.machine) == before
    assert not session.execute("!f").ok
    assert do(session, "call square(3)").result == 9


def test_a_loop_survives_a_typed_one():
    session = back(PAIR, "break 5", "continue", "delete 1", "!9 0 do loop 2 ~x", "continue")
    assert printed(session) == "444"


@pytest.mark.parametrize("options", [{"quantum": 3}, {"seed": 4}])
def test_the_schedule_goes_on_as_it_would_have(options):
    text = "a [ 9 0 do 1 . loop ] b [ 9 0 do 2 . loop ]"
    plain = back(text, "continue", options=options)
    typed = back(text, "goto 7", "!1 drop", "continue", options=options)
    assert printed(typed) == printed(plain)


@pytest.mark.parametrize("place", ["square", "2", "dup"])
def test_a_breakpoint_stops_in_a_typed_copy(place):
    session = back(PAIR, f"break {place}", "!: cube dup square * ;", "!6 square")
    assert (session.stop.reason, frames(session)) == ("breakpoint", ["square", "typed code"])
    do(session, "!1 +", "continue")
    assert (stack(session), frames(session)) == ([49], ["main"])


@pytest.mark.parametrize("place", ["inc", "typed-1:1"])
def test_a_typed_word_takes_a_breakpoint_before_its_first_use(place):
    session = back(PAIR, "!: inc 1 + ;", f"break {place}", "call inc(4)")
    assert frames(session) == ["inc", "typed code"]


@pytest.mark.parametrize("place", ["inc", "1"])
def test_so_does_a_word_that_the_file_never_uses(place):
    session = back(": inc 1 + ;\nmain [ 7 ]", f"break {place}", "continue", "call inc")
    assert (frames(session), stack(session)) == (["inc", "typed code"], [7])


def test_a_fault_is_placed_in_the_word_and_its_typed_use():
    session = back(PAIR, "!square")
    fault = session.timeline.fault
    assert (str(fault.span), fault.notes[0]) == ("a.back:2:3", "in `square`, used at <typed-1>:1:1")
    do(session, "!4", "continue")
    assert stack(session) == [16]


def test_typed_code_ends_a_deadlock():
    session = back("a [ recv . ] b [ 2 recv# + . ]", "continue", "!0 7 send", "continue")
    assert (printed(session), session.stop.reason) == ("7", "deadlock")
    do(session, "thread 1", "!drop 1 1 5 send 3 swap", "continue")
    assert (printed(session), session.stop.reason) == ("78", "exit")


def test_typed_code_in_two_threads_ends_in_either_order():
    session = back("a [ ] b [ ]", "!recv", "thread 1", "!0 5 send recv")
    assert (stack(session), states(session)) == ([5], ["done", "blocked"])
    do(session, "thread 0", "!1 6 send", "continue")
    assert (stack(session, 1), states(session)) == ([6], ["done", "done"])


def test_after_an_exit_only_the_thread_in_view_runs():
    session = back("a [ 3 exit 8 . ] b [ 9 . ]", "continue", "!1 . recv")
    assert (printed(session), states(session)) == ("1", ["blocked", "done"])
    do(session, "!0 0 send", "continue")
    assert (printed(session), session.stop.reason, session.machine.exit_code()) == ("1", "exit", 3)
    assert session.machine.thread(1).detail == "ended by another thread's exit"


def test_a_typed_exit_ends_all_typed_code():
    session = back(PAIR, "!1 0 /", "!4 exit 5")
    assert (session.stop.reason, session.machine.exit_code()) == ("exit", 4)
    assert (stack(session), list(session.machine.typed)) == ([1, 0], [])


def test_a_typed_variable_exists_from_its_line_on():
    session = back(PAIR, "step", "!1 ~y", "step 5", "!2 ~y", "goto 0")
    assert not session.execute("print y").ok
    do(session, "break 5 if y == 1", "continue")
    assert (session.stop.reason, do(session, "print y").result) == ("breakpoint", 1)


def test_a_block_names_the_typed_code_that_made_it():
    (region,) = back(PAIR, "!2 alloc").machine.regions()
    assert region.note == "allocated by `main` at <typed-1>:1:3"


def test_bytecode_takes_typed_code():
    session = back("m 26 2 27 97098", "continue", "!: f @ab * ;", "call f(4)", name="a.backb")
    assert stack(session) == [8]


@pytest.mark.parametrize("code", [": f 1", "1 if", "2 0 do 1 if then", "( a", "main ["])
def test_open_code_is_unfinished(code):
    assert Back().is_unfinished(code)


@pytest.mark.parametrize("code", ["", ": f 1 ;", "( : )", ": f if ;", "then if", ": f : g"])
def test_closed_or_hopeless_code_is_finished(code):
    assert not Back().is_unfinished(code)


def test_lines_make_a_program_that_does_the_same():
    lines = [": f 1 ; ( one )", "f . 2 ~x", ": f\n@x ;", ": g f f + ;", ": h 3 ;", "g h ."]
    text = Back().program_of(lines)
    assert text.startswith(": f 1 ; ( one )\n: h 3 ;\nmain [\n  f . 2 ~x\n")
    typed, saved = back(Back().blank, *(f"!{line}" for line in lines)), back(text, "continue")
    assert (printed(saved), stack(saved)) == (printed(typed), stack(typed)) == ("13", [4])


def test_the_scratch_pad_runs():
    assert printed(back(Back().scratch, "continue")) == "49\n"
