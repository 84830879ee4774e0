"""Questions about threads, answered at a cost that does not grow with their number."""

from ...debugger import Session
from ...languages import Machine, Thread
from ...languages.contract.ability_checks import FORKING, THREADS, supports

_MOST_NEARBY = 128
_MOST_SEARCHED = 2000

STATE_SIGNS = {"ready": "▷", "blocked": "‖", "done": "■"}


def has_threads(session: Session | None) -> bool:
    return bool(
        session and (supports(session.program, FORKING) or supports(session.machine, THREADS))
    )


def running_next(session: Session) -> int | None:
    position = session.machine.position()
    return position.thread if position else None


def sign_of(session: Session, thread: Thread) -> str:
    return "▶" if thread.id == running_next(session) else STATE_SIGNS[thread.state]


def chosen(session: Session) -> int | None:
    """The thread that steps are confined to, if it exists at this step."""
    return session.focus if session.focus == session.thread else None


def nearby(machine: Machine, thread: int) -> range:
    """All threads, or if there are very many, those numbered close to `thread`."""
    count = machine.thread_count()
    start = max(0, min(thread - _MOST_NEARBY // 2, count - _MOST_NEARBY))
    return range(start, min(count, start + _MOST_NEARBY))


def live_nearby(session: Session) -> list[Thread]:
    threads = map(session.machine.thread, nearby(session.machine, session.thread))
    return [one for one in threads if one.state != "done"]


def next_to_view(session: Session) -> int | None:
    """Each thread in turn, then None for all. Those that could take the turn come first. Of
    forks, only the live ones."""
    machine, now = session.machine, chosen(session)
    if supports(session.program, FORKING):
        if now is None:
            return session.thread
        later = range(now + 1, machine.thread_count())[:_MOST_SEARCHED]
        return next((one for one in later if machine.thread(one).state != "done"), None)
    ready = machine.ready_threads()
    order = sorted(range(machine.thread_count()), key=lambda thread: thread not in ready)
    return [*order, None][0 if now is None else order.index(now) + 1]
