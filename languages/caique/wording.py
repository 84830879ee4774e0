"""Terms and steps in words, the same for both engines."""

from collections.abc import Iterable, Iterator, Sequence

from ..contract.host import Host
from ..contract.limits import MAX_KEPT_OUTPUT_BYTES
from ..contract.views import Cell, Effect, Flow
from ..phrases import counted, cut
from .syntax import ALT, CAT, DEFINED, END, ERS, IDM, QTE, QUOTATION, UNDEFINED, UQT, Syntax
from .words import OPERANDS, WORDS

TOO_LONG = f"this result is too long to print: it is over {MAX_KEPT_OUTPUT_BYTES >> 20} MiB"

_LONGEST_TEXT = 200
_LONGEST_OPERAND = 40


def spelled(tokens: Iterable[str]) -> str:
    """Words, brackets or whole terms, spaced as a result is. It reads no more than it shows."""
    text = ""
    for token in tokens:
        text += token if not text or token == "]" or text[-1] == "[" else f" {token}"
        if len(text) > _LONGEST_TEXT:
            break
    return cut(text, _LONGEST_TEXT)


def _tokens_from(syntax: Syntax, first: int) -> Iterator[str]:
    """The words and brackets of the sequence that starts at the term `first`."""
    term = first
    outer: list[int] = []
    while term != END or outer:
        if term == END:
            yield "]"
            term = outer.pop()
            continue
        yield syntax.texts[term]
        if syntax.kinds[term] == QUOTATION:
            outer.append(syntax.following[term])
            term = syntax.inside[term]
        else:
            term = syntax.following[term]


def written(syntax: Syntax, first: int) -> str:
    """The sequence that starts at the term `first`."""
    return spelled(_tokens_from(syntax, first))


def derivation_line(stack: Iterable[str], rest: Iterable[str]) -> str:
    """From the texts of the stack's values, top first, and the tokens or terms left to run.

    It is the far ends that are cut, as the next reduction is where the two meet.
    """
    shown: list[str] = []
    room = _LONGEST_TEXT
    for text in stack:
        if room <= 0:
            shown.append("…")
            break
        shown.append(text)
        room -= len(text) + 1
    return " ".join(filter(None, [*reversed(shown), spelled(rest)]))


def claims_hold(count: int, host: Host) -> str:
    """What to say at the end of a run that has checked `count` claims. `stackdbg run` says it
    with its exit code alone."""
    return f"finished: {all_hold(count)}" if count and host.debugging else ""


def all_hold(claims: int) -> str:
    return "the claim holds" if claims == 1 else f"all {claims:,} claims hold"


def side_summary(syntax: Syntax, statement: int, side: int, result: str) -> str:
    """What is done with a statement's `result`: side 0 prints it, and a later one checks it."""
    if side == 0:
        return f"prints {result or 'an empty line'}"
    claimed = written(syntax, syntax.statements[statement][side].first)
    return f"== checks that {claimed or 'nothing'} equals {result or 'nothing'}"


def term_effect(syntax: Syntax, term: int, top: Sequence[str], depth: int) -> Effect:
    """What running `term` does to a stack of `depth` values, the `top` two of which (or as many
    as there are) have these texts, top first."""
    kind, word, inside = syntax.kinds[term], syntax.texts[term], syntax.inside[term]
    if kind == QUOTATION:
        return push_effect(f"[{written(syntax, inside)}]", depth)
    word = cut(word, _LONGEST_OPERAND)
    if kind == DEFINED:
        if inside == END:
            return Effect(f"{word} does nothing: its definition is empty")
        signature = "" if syntax.is_own(inside) else f" {WORDS[word].signature}"
        summary = f"{word}{signature} runs {written(syntax, inside)}"
        return Effect(summary, destination=syntax.spans[inside])
    stays = (Flow(Cell("stack", depth), "literal"),)
    if kind == UNDEFINED:
        return Effect(f"{word} has no definition, so it stays", stays)
    needed = OPERANDS[kind]
    operands = [cut(text, _LONGEST_OPERAND) for text in reversed(top[:needed])]
    if sum(text.startswith("[") for text in operands) < needed:
        return Effect(f"{word} stays: it needs {counted(needed, 'quotation')} before it", stays)
    cells = tuple(Cell("stack", slot) for slot in range(depth - needed, depth))
    result, flows = _reduction(kind, operands, cells, depth)
    summary = f"{word} {WORDS[word].signature} {' '.join(operands)} → {result or 'nothing'}"
    return Effect(summary, flows, cells)


def push_effect(text: str, depth: int) -> Effect:
    return Effect(f"pushes {cut(text, _LONGEST_TEXT)}", (Flow(Cell("stack", depth), "literal"),))


def _reduction(
    kind: int, operands: Sequence[str], cells: Sequence[Cell], depth: int
) -> tuple[str, Sequence[Flow]]:
    first, last = operands[0], operands[-1]
    insides = [text[1:].removesuffix("]") for text in operands]
    computed = [Flow(cells[0], "computed", cells)]
    exchanged = [Flow(cells[0], "moved", cells[1:]), Flow(cells[-1], "moved", cells[:1])]
    outcomes: dict[int, tuple[str, Sequence[Flow]]] = {
        CAT: (f"[{' '.join(filter(None, insides))}]", computed),
        ALT: (f"{last} {first}", exchanged),
        IDM: (f"{first} {first}", [Flow(Cell("stack", depth), "moved", cells)]),
        QTE: (f"[{first}]", computed),
        UQT: (insides[0], ()),
        ERS: ("", ()),
    }
    return outcomes[kind]
