"""Runs every check, and describes each subroutine."""

from collections.abc import Iterator

from ...contract.findings import Finding, Signature, Unreachable
from ..layout import Layout
from . import operands, paths, returns
from .code import Code
from .flow import Flow, TooTangled
from .routine import Routine


def findings(layout: Layout, edition: int) -> Iterator[Finding | None]:
    code = Code(layout, edition)
    yield from code.read()
    flow = Flow(code)
    try:
        yield from flow.run()
    except TooTangled:
        return
    labels = {one.address: one for image in layout.images for one in image.labels.values()}
    for routine in flow.routines:
        text = "" if flow.is_a_program(routine) else _signature(routine, flow.is_called(routine))
        if label := labels.get(routine.entry):
            yield Signature(label.name, label.span, text) if text else None
        else:
            name, span = layout.name(routine.entry), layout.spans[routine.entry]
            yield Signature(name, span, text) if text else None
    places: set[object] = set()
    for check in (returns.check, paths.check, operands.check):
        for warning in check(code, flow):
            # Routines that share code share its mistakes.
            yield warning if warning and warning.span not in places else None
            places.add(warning and warning.span)
    yield from (Unreachable(layout.spans[address]) for address in flow.unreachable())


def _signature(routine: Routine, is_called: bool) -> str:
    if not routine.is_understood:
        return ""
    summary, parts = routine.summary, list[str]()
    if reads := [f"R{number}" for number in range(7) if summary.reads >> number & 1]:
        parts.append(f"reads {' '.join(reads)}")
    if summary.exit:
        changes = [f"R{number}" for number in range(7) if not summary.exit.keeps(number)]
        parts.append(f"changes {' '.join(changes) or 'no register'}")
    else:
        parts.append("never returns")
    return "; ".join(parts if is_called else [*parts, "not called"])
