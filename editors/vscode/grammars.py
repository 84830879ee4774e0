"""Writes the extension's `languages/` from stackdbg's own languages: `make grammars`.

Each built-in word gets the colour that its language gives it, so only the shapes of the other
tokens are written here. `make check-editors` compares the result with the languages' colouring.
"""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from stackdbg.languages import Language, TokenKind
from stackdbg.languages.registry import installed

FOLDER = Path(__file__).with_name("languages")
SCOPES: dict[TokenKind, str] = {
    "comment": "comment",
    "number": "constant.numeric",
    "string": "string",
    "keyword": "keyword.control",
    "builtin": "keyword.other",
    "definition": "entity.name.function",
    "word": "entity.name.function",
    "variable": "variable.other",
    "bracket": "punctuation.section",
    "invalid": "invalid.illegal",
}

Rule = dict[str, Any]


def token(kind: TokenKind, pattern: str) -> Rule:
    return {"name": SCOPES[kind], "match": pattern}


def region(kind: TokenKind, begin: str, end: str, *inner: Rule) -> Rule:
    rule: Rule = {"name": SCOPES[kind], "begin": begin, "end": end}
    return rule | ({"patterns": inner} if inner else {})


class Shape(NamedTuple):
    """`letter` matches one character of a word. `first` are the rules that come before words, and
    `classes` the kinds of whole words that are not built in, each with its pattern."""

    letter: str
    first: Sequence[Rule]
    classes: Sequence[tuple[TokenKind, str]]
    ignores_case: bool = False
    repository: Sequence[tuple[str, Rule]] = ()


_BRACKET = token("bracket", r"[\[\]]")
_CACHI_END = r"(?<!\S)end(?::\S*)?(?!\S)"
_IN_A_CACHI_NOTE = {"include": "#block"}

SHAPES = {
    "back": Shape(
        r"[^\s:;()\[\]]",
        [region("comment", r"\(", r"\)"), _BRACKET, token("keyword", "[:;]")],
        [("number", r"-?[0-9]+|\$[0-9a-fA-F]+"), ("variable", r"[~@][^\s:;()\[\]]+")],
    ),
    "cachi": Shape(
        r"[^\s:]",
        [
            region("comment", r">note(?::\S*)?(?!\S)", _CACHI_END, _IN_A_CACHI_NOTE),
            token("invalid", r"(?![>@]|loop|if[gl]|end|prune|branch)[^\s:]+:\S*"),
            token("string", r":\S*"),  # A label, which only those words take.
        ],
        [("keyword", "end"), ("number", "-?[0-9]+"), ("word", r"[>@][^\s:]+"), ("invalid", r"\S+")],
        repository=[
            (
                "block",
                region(
                    "comment",
                    r"(?<!\S)(?:loop|if[gl]|>[^\s:]+)(?::\S*)?(?!\S)",
                    _CACHI_END,
                    _IN_A_CACHI_NOTE,
                ),
            )
        ],
    ),
    "caique": Shape(
        r"(?:[^\s\[\]#:=]|[:=](?!=))",
        [token("comment", "#.*"), _BRACKET, token("keyword", "[:=]=")],
        [("variable", r"\p{Lu}(?:[^\s\[\]#:=]|[:=](?!=))*")],
    ),
    "ivth": Shape(
        r"\S",
        [region("comment", r"\(\*(?!\S)", r"(?<!\S)\*\)(?!\S)")],
        [("number", "0|-?[1-9][0-9]*|0x[0-9a-fA-F]+")],
    ),
    "lc3": Shape(
        r'[^\s,;:"]',
        [
            token("comment", ";.*"),
            token("definition", ":"),
            region("string", '"', r'"|(?<!\\\n)$', {"match": r"\\(?:.|\n)"}),
            token("string", r"'(?:\\.|[^\\])'"),
            token("number", r"^\s*\h{4}(?=\s*(?:;|$))"),  # A line of a .hex file.
        ],
        [("variable", "R[0-7]"), ("number", r"[+-]?(?:0?x[+-]?\h+|0?b[+-]?[01]+|#?[+-]?[0-9]+)")],
        ignores_case=True,
    ),
    "tachyon": Shape(
        r"[^\s\[\]#$]",
        [token("comment", "//.*"), _BRACKET, token("keyword", "[#$]")],
        [("number", "[0-9]+"), ("variable", r"'[^\s\[\]#$]+")],
    ),
}


def built_ins(language: Language) -> list[tuple[TokenKind, str]]:
    words: dict[TokenKind, list[str]] = defaultdict(list)
    for word in language.words():
        words[next(iter(language.highlight(word))).kind].append(re.escape(word))
    return [(kind, "|".join(some)) for kind, some in words.items() if kind != "comment"]


def grammar(language: Language) -> Rule:
    """Some rule takes each word whole, so none need look behind to see where a word begins."""
    shape = SHAPES[language.name]
    # A word such as `end` is invalid only because it was coloured alone.
    known = [one for one in built_ins(language) if one[0] != "invalid"]
    group = "(?i:" if shape.ignores_case else "(?:"
    words = [
        token(kind, f"{group}{pattern})(?!{shape.letter})")
        for kind, pattern in (*known, *shape.classes)
    ]
    return {
        "name": language.title,
        "scopeName": f"source.{language.name}",
        "patterns": [*shape.first, *words, token("word", f"{shape.letter}+")],
        "repository": dict(shape.repository),
    }


def configuration(language: Language) -> Rule:
    opener, closer = language.comment
    return {
        "comments": {"blockComment": [opener, closer]} if closer else {"lineComment": opener},
        "brackets": [["[", "]"]]
        if "bracket" in (one.kind for one in language.highlight("["))
        else [],
        "wordPattern": f"{SHAPES[language.name].letter}+",
    }


def files() -> dict[Path, str]:
    made: dict[Path, Rule] = {}
    for name in SHAPES:
        language = installed()[name]
        made[FOLDER / f"{name}.json"] = configuration(language)
        made[FOLDER / f"{name}.tmLanguage.json"] = grammar(language)
    heading = {"$comment": "Written by `make grammars`. Edit grammars.py instead."}
    return {path: json.dumps(heading | data, indent=2) + "\n" for path, data in made.items()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, encoding="utf-8")
