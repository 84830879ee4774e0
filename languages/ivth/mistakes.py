"""Mistakes that show in the text alone: warned of on loading, and faults if they run."""

import re
from collections.abc import Sequence

from ..contract.diagnostics import Diagnostic, quoted, suggest, typographic_fix
from ..toolkit.integers import INT32_MAX, INT32_MIN, wrapped
from .code import Code
from .forth import FORTH
from .lexer import MARKS, is_literal
from .words import WORDS

_MISSPELT_LITERAL = re.compile(r"[-+]?[0-9]+|[-+]?0[xX][0-9a-fA-F]+")


def unknown_word(code: Code, address: int, typed: Sequence[str] = ()) -> Diagnostic:
    """`typed` are the words that typed code has defined so far."""
    word, span = code.text(address), code.span(address)
    colons = (colon for colon, body in code.bodies.items() if body.name == word)
    # A definition in other typed code has been taken back, or the word would be known.
    colon = next((one for one in colons if code.file_of(one) in (0, code.file_of(address))), None)
    if colon is None:
        fix = _spelling(code, word, typed)
        return Diagnostic(f"unknown word {quoted(word)}", span, suggestion=fix)
    if address in code.bodies[colon].addresses:
        message = f"{quoted(word)} is not known yet inside its own definition"
        fix = f"recursion needs an earlier, empty definition: put {quoted(f': {word} ;')} first"
        return Diagnostic(message, span, suggestion=fix)
    message = (
        f"unknown word {quoted(word)}: its definition on line {code.span(colon).line} has not run"
    )
    fix = "a definition takes effect when execution reaches it, so put it before its first use"
    return Diagnostic(message, span, suggestion=fix)


def _spelling(code: Code, word: str, typed: Sequence[str]) -> str:
    if _MISSPELT_LITERAL.fullmatch(word):
        return "write numbers like 7, -7 or 0x1F: no `+`, no leading zeros, no sign on hex"
    if word.startswith(("(*", ":")) or word.endswith(("*)", ";")):
        return "`:`, `;`, `(*` and `*)` are words, so they need white space on both sides"
    known = [*WORDS, *typed, *(one.name for at, one in code.bodies.items() if not code.file_of(at))]
    if word.lower() not in known and (advice := FORTH.on(word)):
        return advice
    return suggest(word, (name for name in known if name not in MARKS))


def literal_too_big(code: Code, address: int) -> Diagnostic:
    word = code.text(address)
    fix = f"numbers go from {INT32_MIN} to {INT32_MAX}"
    if word.startswith("0x") and int(word, 16) < 2**32:
        fix = f"for these bits, write {wrapped(int(word, 16))}"
    message = f"{quoted(word)} does not fit in 32 signed bits"
    return Diagnostic(message, code.span(address), suggestion=fix)


def stray_mark(code: Code, address: int) -> Diagnostic:
    message = {
        ";": "`;` is reached with no definition to end",
        "*)": "`*)` is reached with no comment to end",
        ":": "this `:` is in a comment, and starts no whole definition there",
    }[code.text(address)]
    fix = "if a `0br` leads here, recount: at top level the words of comments and definitions count"
    return Diagnostic(message, code.span(address), suggestion=fix)


def bad_offset(code: Code, address: int) -> Diagnostic:
    offset = code.offset_text(address)
    if offset is None:
        found = "nothing follows it"
    else:
        found = f"{quoted(offset)} is {'too big' if is_literal(offset) else 'not a number'}"
    fix = typographic_fix(offset or "") or "write the number of words to jump, as in `0br 3`"
    return Diagnostic(f"`0br` needs an offset, but {found}", code.span(address), suggestion=fix)


def before_start(code: Code, address: int) -> Diagnostic:
    whole = "the file" if address in code.top_level(address) else "its definition"
    message = f"{quoted(f'0br {code.offset_text(address)}')} jumps before the start of {whole}"
    fix = "offsets count from the word after the number, so -2 lands on the `0br` itself"
    return Diagnostic(message, code.span(address), suggestion=fix)
