from pathlib import Path

import pytest

from support.checks import analysis_of, signatures_of
from support.cli import saved, stackdbg
from support.sessions import BUILT_IN, do, session_on

EFFECTS = [
    ("ivth", ": f swap dup rot swap ;", "( a b -- a b a )"),
    ("ivth", ": two 2 ; : f two copy ;", "( a -- a a )"),
    ("ivth", ": f dup 0br 1 dup ;", "( a -- a ) or ( a -- a a )"),
    ("ivth", ": f 9 copy ;", "( 1 value -- 9 values )"),
    ("ivth", ": f ; : f dup 0br 9 -1 + f 1 + ;", "( a -- b )"),
    ("ivth", ": dup 3 copy ; : f dup ;", "( a -- a a a )"),
    ("ivth", ": f dup ; 1 f : dup 3 copy ;", None),
    ("ivth", ": g 1 ; : g ; : f g ; 0 0br -14", None),
    ("ivth", ": f copy ;", None),
    ("ivth", ": f dup 0br 4 .c 0 0br -7 drop ;", None),
    ("back", ": f 2 recv# + ;", "( -- a )"),
    ("back", ": f recv# ;", None),
    ("back", ": f 3 0 do 1 loop ;", "( -- a b c )"),
    ("back", ": f 0 do 42 emit loop ;", "( a -- )"),
    ("back", ": f 0 do 1 loop ;", None),
    ("back", ": f write ;", "( a b -- )"),
    ("back", ": f 1 exit ;", None),
    ("tachyon", "'f [ over <= ] #", "( n1 n2 -- n1 bool )"),
    ("tachyon", "'f [ [ 1 ] [ 2 ] if ] #", "( bool -- n )"),
    ("tachyon", "'f [ [ ] if ] #", None),
    ("tachyon", "'g [ ] # 'f [ g ] # 'g [ 1 ] #", None),
    ("tachyon", "'f [ - ] # '- [ ] #", None),
    ("cachi", ">f #p2 + end", "( a b -- a c )"),
    ("cachi", ">f 2 loop 2 loop 1 end end end", "( -- a b c d )"),
    ("cachi", ">f out end bit", None),
    ("cachi", ">f branch2 1 2 end", None),
    ("caique", "f := swap quote cat call", "( [B] [A] -- A [B] )"),
    ("caique", "f := call dup", None),
    ("caique", "f := dup f", None),
]

WARNINGS = [
    ("back", "main [ 1 + . ]", "+", "`+` needs 2 values, but the stack holds only 1"),
    ("back", ": mean + 2 / ; main [ 1 mean ]", "mean", "`mean` needs 2 values"),
    ("back", "main [ , if 1 then . ]", "if", "if the flag is 0, `.` needs 1 value"),
    ("back", "main [ 1 2 5 0 do . loop ]", ".", "each turn takes 1 value more than it leaves"),
    ("back", "main [ 2 recv# + + ]", "+", "holds only 1"),
    ("back", ": f ( a b -- sum ) + dup ;", "f", "`f` does `( a b -- c d )`"),
    ("back", ": f ( n -- n ) dup if 1 then ;", "f", "on one path `f` does `( a -- a b )`"),
    ("back", ": f ( -- ) dup . ;", "f", "does `( a -- a )`"),
    ("back", ": f ( n -- ) 0 do 1 loop ;", "loop", "leaves 1 value more than it takes"),
    ("ivth", "1 swap", "swap", "`swap` needs 2 values"),
    ("ivth", "1 2 3 alt", "alt", "`alt` needs 4 values"),
    ("ivth", ": f dup + + ; 1 f", "f", "`f` needs 2 values"),
    ("ivth", ": f (* n -- *) .n -1 + dup 0br 3 0 0br -9 drop ;", "0br", "each turn of this loop"),
    ("tachyon", "TRUE 1 +", "+", "`+` wants an integer second from the top, but found a boolean"),
    ("tachyon", "'f [ 2 * ] # [ ] f", "f", "`f` wants an integer on top, but found a list"),
    ("tachyon", "'f [ dup inc swap NOT ] #", "NOT", "wants a boolean on top, but found an integer"),
    ("tachyon", "1 [ ] [ ] if", "if", "wants a boolean third from the top"),
    ("tachyon", "[ 1 ] [ ] while", "while", "wants a boolean"),
    ("tachyon", "'x TRUE # 'x $ inc", "inc", "found a boolean"),
    ("tachyon", "'f [ // n -- n!\n dup 1 <= [ 1 ] [ dup dec f * ] if ] #", "'f", "( n1 -- n1 n2 )"),
]

SOUND = [
    ("back", "main [ , recv# + . ]"),
    ("back", "main [ 99 free . 1 99 write + ]"),
    ("back", "main [ , ~f @f if 1 then @f if . then ]"),
    ("back", "main [ 1 2 3 , 0 do . loop ]"),
    ("back", "main [ 3 0 do , loop + + . ]"),
    ("back", "main [ 0 if + then 0 0 do + loop 0 exit + ]"),
    ("back", ": maybe if 1 then ; : f ( -- n ) 1 maybe ; main [ f . ]"),
    ("back", ": f ( flag -- n ) dup if 5 swap then 1 swap - if 6 then ;"),
    ("back", ": f ( address -- flag ) free ;"),
    ("back", ": f ( a b -- a b+1 ) 1 + ;"),
    *(
        ("back", f": f ( {prose} ) + ;")
        for prose in (
            "a b -- a + b",
            "a b -- the sum",
            "n m -- a sum",
            "a b -- sum : wraps round",
            "numbers -- sum",
            "helper -- adds up",
            "... a b -- ... c",
            "adds",
        )
    ),
    ("ivth", "0 105 72 dup 0br 4 .c 0 0br -7 drop"),
    ("ivth", ": say (* str -- *) dup 0br 4 .c 0 0br -7 drop ;"),
    ("ivth", "7 1 1 + copy + .n"),
    ("ivth", ": + ; 1 +"),
    ("ivth", ": f (* n -- *) ; : f (* n -- *) drop ;"),
    ("ivth", ": 0br ; 0br 1"),
    ("tachyon", "[ TRUE 1 + ] drop"),
    ("tachyon", "'x TRUE # 'x 1 # 'x $ inc"),
    ("tachyon", "'set [ # ] # 'x TRUE # 'x 1 set 'x $ inc"),
    ("tachyon", "'f [ dup 0 == [ drop TRUE ] [ ] if inc ] #"),
    ("tachyon", "'AND [ + ] # 1 2 AND"),
    ("cachi", "+ out"),
]


@pytest.mark.parametrize(("language", "text", "effect"), EFFECTS)
def test_effects(language, text, effect):
    assert signatures_of(text, f"a.{language}").get("f") == effect


@pytest.mark.parametrize(("language", "text", "token", "words"), WARNINGS)
def test_warnings(language, text, token, words):
    (warning,) = analysis_of(text, f"a.{language}").warnings
    assert text[warning.span.column - 1 :][: warning.span.length] == token
    assert words in warning.message


@pytest.mark.parametrize(("language", "text"), SOUND)
def test_what_may_be_right_gets_no_warning(language, text):
    assert analysis_of(text, f"a.{language}").warnings == []


def test_of_the_examples_only_one_shows_its_bug_before_it_runs():
    paths = [Path(one.path) for language in BUILT_IN.values() for one in language.examples()]
    analyses = {path.name: analysis_of(path.read_text("utf-8"), path.name) for path in paths}
    assert [name for name, one in analyses.items() if one.warnings] == ["buggy.ivth"]
    assert not any(one.unreachable for one in analyses.values())


def test_check_warns_but_a_run_does_not_ask(tmp_path):
    path = saved(tmp_path, ": f ( -- ) 1 ;\nmain [ f . ]", "a.back")
    checked = stackdbg("check", path)
    assert checked.code == 0
    assert f"{path}:1:3: warning: the comment says `( -- )`" in checked.stderr
    assert stackdbg("run", path) == (0, b"1", "")


@pytest.mark.parametrize(
    ("name", "text", "lines"),
    [
        ("a.back", "a [ + ] ( stackdbg: ignore )\nb [ + ]", [2]),
        ("a.back", "( meant: stackdbg: ignore )\na [ + ]\nb [ + ]", [3]),
        ("a.ivth", "frob (* stackdbg: ignore *)\nfrab", [2]),
        ("a.asm", '.ORIG x3000\nHALT\n.STRINGZ "\\q stackdbg: ignore"\n.END', [3]),
        ("a.asm", ".ORIG x3000\nOUT ; stackdbg: ignore\nHALT\n.END", []),
    ],
)
def test_a_comment_silences_the_warning_of_its_line(name, text, lines):
    assert [one.span.line for one in analysis_of(text, name).warnings] == lines


def test_a_silenced_warning_of_loading_is_silent_everywhere(tmp_path):
    path = saved(tmp_path, ".ORIG x3000\nHALT ; stackdbg: ignore\n", "a.asm")
    for command in ("check", "run", "build"):
        assert stackdbg(command, path).stderr == ""
    assert "`.END`" not in str(stackdbg("repl", path, stdin="step\n"))
    assert (
        "`.END` is missing" in stackdbg("run", saved(tmp_path, ".ORIG x3000\nHALT", "b.asm")).stderr
    )


def test_help_and_see_give_the_effect():
    session = session_on(": twice dup + ;\n: step 1 ;")
    assert do(session, "help twice").text.startswith("twice ( a -- b )\n  Defined on line 1")
    assert "( a -- b )" in do(session, "see twice").text
    both = do(session, "help step").text
    assert both.startswith("step [N]")
    assert "step ( -- a )" in both
