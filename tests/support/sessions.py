"""Sessions for tests, and the random programs of every language."""

import importlib
import os
from pathlib import Path

from stackdbg import languages
from stackdbg.debugger import Session
from stackdbg.languages import Frame, Scope, Source, Value, Variable
from stackdbg.languages.registry import installed, language_of

BUILT_IN = {
    name: one for name, one in installed().items() if one.__module__.startswith("stackdbg.")
}
"""Without any adapter that the developer has installed."""
LANGUAGES = sorted(BUILT_IN)


def random_programs(language):
    """A language joins the property tests by adding support/programs/NAME.py."""
    return importlib.import_module(f"support.programs.{language}").programs()


def typed_commands(language):
    """`eval` and `call` commands for its random programs. Some fault, and some are refused."""
    return getattr(importlib.import_module(f"support.programs.{language}"), "TYPED", [])


def hot_loops():
    """The modules that are compiled."""
    root = Path(languages.__file__).parent
    names = (".".join(path.relative_to(root).with_suffix("").parts) for path in root.rglob("*.pxd"))
    return [importlib.import_module(f"stackdbg.languages.{name}") for name in names]


def example(name):
    """The path of a bundled example."""
    paths = (one.path for one in language_of(name).examples())
    return next(path for path in paths if os.path.basename(path) == name)


def session_on(text, name="test.ivth", options=None, **settings):
    return Session(language_of(name), [Source(name, text)], options, **settings)


def do(session, *commands):
    """Runs commands that must be accepted, and returns the last reply."""
    for command in commands:
        reply = session.execute(command)
        assert reply.ok, f"{command}: {reply.error}"
    return reply


def _placeless(one):
    """Typed code's addresses depend on what else has been typed and taken back."""
    if isinstance(one, Frame) and one.span and one.span.file.startswith("<typed"):
        return one._replace(address=None)
    if isinstance(one, Value):
        return one._replace(handle=one.handle is not None)
    if isinstance(one, dict):
        return {name: _placeless(part) for name, part in one.items()}
    return (
        [*map(_placeless, one)]
        if isinstance(one, list | Scope | Variable) or type(one) is tuple
        else one
    )


def everything(machine):
    """All that can be seen of a machine, as one comparable value."""
    seen = _placeless(_seen(machine))
    if position := seen["position"]:
        is_typed = (
            machine.typed or _placeless(machine.frames(position.thread, 1)[0]).address is None
        )
        seen["position"] = position._replace(address=None) if is_typed else position
    return seen


def _seen(machine):
    threads = range(min(machine.thread_count(), 12))
    return {
        "steps": machine.steps,
        "position": machine.position(),
        "thread count": machine.thread_count(),
        "threads": [machine.thread(thread) for thread in threads],
        "mail": [list(machine.mailbox(thread, 20)) for thread in threads],
        "chart": list((machine.chart() or ())[-20:]),
        "frames": [list(machine.frames(thread, 20)) for thread in threads],
        "depths": [machine.stack_depth(thread) for thread in threads],
        "stacks": [list(machine.stack(thread, 0, 80)) for thread in threads],
        "scopes": [list(machine.scopes(thread)) for thread in threads],
        "registers": list(machine.registers()),
        "regions": list(machine.regions()),
        "memory": [
            [row.value.number for row in machine.memory(region.start, min(region.size, 24))]
            for region in machine.regions()[:12]
        ],
        "output": machine.host.output(),
        "typed": [snippet.source.text for snippet in machine.typed],
        "result": machine.call_result,
        "input": machine.host.peek(100),
    }
