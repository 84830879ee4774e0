"""Someone who writes Forth is told what the language has instead, once."""

import re

import pytest

from stackdbg.languages import LoadError, Source
from stackdbg.languages.registry import language_named
from support.sessions import do, session_on


def reports(language, text):
    """The word that each diagnostic points at, with its advice."""
    source = Source(f"a.{language}", text)
    try:
        found = language_named(language).load([source], {}).warnings
    except LoadError as error:
        found = error.diagnostics
    return [(source.excerpt(one.span), one.suggestion) for one in found]


@pytest.mark.parametrize(
    ("language", "text", "word", "advice"),
    [
        ("ivth", "3 3 * .n", "*", "only `+` and `nor`"),
        ("ivth", ": f ( n -- n ) 1 + ; 2 f .n", "(", "`(* ... *)`"),
        ("ivth", "(n --\n n)", "(n", "`(* ... *)`"),
        ("ivth", "(*two words*)", "(*two", "white space"),
        ("ivth", "1 \\ a remark; 5 * 5\n.n", "\\", "`(* ... *)`"),
        ("ivth", '." Hello, world"', '."', "`72 .c`"),
        ("ivth", ": f IF 1 ELSE 2 THEN ;", "IF", "`0br N`"),
        ("ivth", "9 0 do i .n loop", "do", "jumping back"),
        ("ivth", "variable x 1 x ! x @", "variable", "no variables"),
        ("ivth", "1 DUP", "DUP", "`dup`"),
        ("back", "\\ Adds, then prints.\nm [ 1 . ]", "\\", "`( ... )`"),
        ("back", "m [ 1 . \\ if it is so; do it\n]", "\\", "`( ... )`"),
        ("back", 'm [ ." Hello, world" ]', '."', "`72 emit`"),
        ("back", "variable x\nm [ 1 x ! x @ . ]", "variable", "`~x`"),
        ("back", "m [ begin 1 until ]", "begin", "`do ... loop`"),
        ("tachyon", ": square dup * ; 3 square", ":", "`'name [ ... ] #`"),
        ("tachyon", "( n -- n )", "(", "`//`"),
        ("tachyon", "TRUE if 1 else 2 then", "else", "[ yes ] [ no ] if"),
        ("tachyon", "1 .", ".", "`dstk`"),
        ("tachyon", "7 2 mod", "mod", "`MOD`"),
        ("cachi", ": square dup * ; 3 square out", ":", "`>name ... end`"),
        ("cachi", "( n -- n )", "(", "`>note ... end`"),
        ("caique", "[A] drop", "drop", "`pop`"),
        ("caique", "// a remark", "//", "`#`"),
    ],
)
def test_one_habit_is_one_report(language, text, word, advice):
    ((found, suggestion),) = reports(language, text)
    assert found == word
    assert advice in suggestion


@pytest.mark.parametrize(
    "text", ["( a ) dupp", "( a\nb ) dupp", "( never closed\ndupp", "\\ a\ndupp", '." a" dupp']
)
def test_mistakes_after_the_prose_are_still_found(text):
    assert reports("ivth", text)[1:] == [("dupp", "did you mean `dup`?")]


def test_a_program_may_define_those_words():
    assert reports("ivth", ": - dup nor 1 + + ; : ( 1 ; 3 ( - .n") == []


# What Forth leaves, from the stack 3 9 12 2.
FORTH = {
    "over": [3, 9, 12, 2, 12],
    "rot": [3, 12, 2, 9],
    "-rot": [3, 2, 9, 12],
    "nip": [3, 9, 2],
    "tuck": [3, 9, 2, 12, 2],
    "2dup": [3, 9, 12, 2, 12, 2],
    "2drop": [3, 9],
    "2swap": [12, 2, 3, 9],
    "roll": [9, 12, 3],
    "1+": [3, 9, 12, 3],
    "1-": [3, 9, 12, 1],
    "2*": [3, 9, 12, 4],
    "-": [3, 9, 10],
    "mod": [3, 9, 0],
    "negate": [3, 9, 12, -2],
    "invert": [3, 9, 12, -3],
    "and": [3, 9, 0],
    "or": [3, 9, 14],
}


@pytest.mark.parametrize(
    ("language", "form"), [("ivth", "{}"), ("back", "m [ {} ]"), ("tachyon", "{}"), ("cachi", "{}")]
)
def test_what_is_offered_does_what_forth_does(language, form):
    offered = {
        word: code[1]
        for word in FORTH
        for _, advice in reports(language, form.format(word))
        if (code := re.fullmatch("for Forth's .* has `(.*)`", advice))
    }
    assert len(offered) >= 5
    for word, code in offered.items():
        session = session_on(form.format(f"3 9 12 2 {code}"), f"a.{language}")
        do(session, "continue")
        assert list(map(int, session.state().stack)) == FORTH[word], word
