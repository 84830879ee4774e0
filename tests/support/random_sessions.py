"""Random sessions and commands, for the property tests."""

from hypothesis import strategies as st

from stackdbg.debugger.engine.timeline import History
from support.sessions import do, random_programs, session_on, typed_commands

MOST_STEPS = 600
histories = st.sampled_from(
    [History(), History(spacing=1), History(1, 3), History(3_000, 2), History(200_000, 5)]
)
counts = st.integers(1, 40)
moves = st.one_of(
    st.sampled_from(
        [
            "continue",
            "reverse-continue",
            "finish",
            "reverse-finish",
            "goto end",
            "thread 0",
            "thread all",
        ]
    ),
    st.builds(
        "{} {}".format,
        st.sampled_from(["step", "back", "next", "reverse-next", "stepi", "backi"]),
        counts,
    ),
    st.builds("goto {}".format, st.integers(0, MOST_STEPS)),
)


def start(data, language):
    case = data.draw(random_programs(language), "program")
    options = {"max-steps": MOST_STEPS, **case.options}
    session = session_on(case.text, case.name, options, history=data.draw(histories, "history"))
    if case.input:
        do(session, "input " + "".join(f"\\x{byte:02x}" for byte in case.input))
    return session


def cells(session):
    """Names of things to watch and set, as they stand now."""
    machine = session.machine
    variables = [one for scope in machine.scopes(session.thread) for one in scope.variables]
    return [
        "top",
        *(f"`{one.name}`" for one in [*machine.registers(), *variables] if one.cell),
        *(f"mem[{region.start}]" for region in machine.regions()[:6]),
    ]


def changes(session):
    """Commands that change the past. Some will be refused, which must change nothing."""
    return st.one_of(
        st.builds("set {} = {}".format, st.sampled_from(cells(session)), st.integers(0, 9)),
        st.lists(st.integers(0, 9), max_size=4).map("set $stack = {}".format),
        st.sampled_from(["input 7\\n", "input x"]),
        st.sampled_from([*typed_commands(session.language.name), "undo"]),
        st.integers(0, session.machine.thread_count() - 1).map("schedule {}".format),
    )


def stop_commands(session):
    tokens = session.places.tokens(session.program.sources[0].name)
    clauses = st.sampled_from(
        [
            "",
            "",
            " hits 2",
            " hits >=2",
            " hits %2",
            " if step % 3",
            " hits 2 if top > 3",
            " thread 0",
        ]
    )
    watches = st.builds(
        "{} {}{}".format,
        st.sampled_from(["watch", "watch", "rwatch"]),
        st.sampled_from(["depth", *cells(session)]),
        clauses,
    )
    if not tokens:
        return watches
    places = st.sampled_from(tokens).map(lambda span: f"{span.line}:{span.column}")
    breaks = st.builds("break {}{}".format, places, clauses)
    return st.one_of(breaks, breaks, watches)
