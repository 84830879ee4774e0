"""Turns lines into comments, and back."""

import re
from collections.abc import Iterator

from ...languages import Language
from ...languages.contract.language import Token


def toggled(language: Language, lines: list[str], rows: range) -> list[str] | None:
    """What `rows` become. None if that would change the meaning of other lines, or if code would
    be left showing, as when the lines hold half of a block or of a longer comment."""
    opener, closer = language.comment
    chosen = lines[rows.start : rows.stop]
    if not closer:
        return _toggle_to_line_ends(chosen, opener)

    def read(new: list[str]) -> tuple[bool, list[Token]]:
        """Whether the rows are all comment, and the comments outside them."""
        text = "\n".join([*lines[: rows.start], *new, *lines[rows.stop :], "0"])
        tokens = list(language.highlight(text))
        return (
            all(one.kind == "comment" for one in tokens if one.line - 1 in rows),
            [one for one in tokens if one.line - 1 not in rows and one.kind == "comment"],
        )

    commented, outside = read(chosen)
    if commented:
        plain = _unwrapped(chosen, opener, closer)
        return plain if plain and read(plain)[1] == outside else None
    for new in _wrappings(chosen, opener, closer):
        if read(new) == (True, outside) and _unwrapped(new, opener, closer) == chosen:
            return new
    return None


def _toggle_to_line_ends(lines: list[str], opener: str) -> list[str]:
    filled = [line for line in lines if line.strip()]
    if all(line.lstrip().startswith(opener) for line in filled):
        return [re.sub(f"{re.escape(opener)} ?", "", line, count=1) for line in lines]
    at = min(len(line) - len(line.lstrip()) for line in filled)
    return [f"{line[:at]}{opener} {line[at:]}" if line.strip() else line for line in lines]


def _wrappings(lines: list[str], opener: str, closer: str) -> Iterator[list[str]]:
    """Each line by itself, and then the same, opened again after each comment within it."""

    def wrap(text: str) -> str:
        return re.sub(r"(?s)\S(.*\S)?", lambda code: f"{opener} {code[0]} {closer}", text)

    yield [wrap(line) for line in lines]
    yield [wrap(line.replace(closer, f"{closer} {opener}")) for line in lines]


def _unwrapped(lines: list[str], opener: str, closer: str) -> list[str] | None:
    whole = re.compile(rf"(?s)(\s*){re.escape(opener)} ?(.*?) ?{re.escape(closer)}(\s*)")

    def unwrap(text: str) -> str | None:
        if not (match := whole.fullmatch(text)):
            return None if text.strip() else text
        *pieces, last = match[2].split(f"{closer} {opener}")
        closed = (piece + closer if opener in piece else piece.rstrip() for piece in pieces)
        return "".join([match[1], *closed, last, match[3]])

    each = [plain for line in lines if (plain := unwrap(line)) is not None]
    if len(each) == len(lines):
        return each
    together = unwrap("\n".join(lines))
    return None if together is None else together.split("\n")
