"""Prints, as JSON, sample programs with the scope that each language gives each of their tokens."""

import json
import runpy
from pathlib import Path

from stackdbg.languages.registry import installed

GRAMMARS = runpy.run_path(str(Path(__file__).parents[3] / "editors/vscode/grammars.py"))
AWKWARD = {
    "back": ["a[1(two\nlines)-2 $fF ~x @x recv# recvx 1x]:w dup;"],
    "cachi": [">note 2 loop 1 end branch2 still end 3:lbl loop:a -4 end:b @f @time dup:x huh"],
    "caique": ["two:=[A]dup#note\n[Élan a:b]==cats"],
    "ivth": ["(* a*) still\n*) (*x 0x1F -3 007 dup+ .n"],
    "lc3": [
        ".orig x3000\nA: add r1,R2,#-1;c\nbrNZ A\n.FILL ';'\n.FILL b101\n"
        '.STRINGZ "a;\\"b\\\nc" ; d\nADDER .BLKW 2\n.end',
        "3000\nE002 ; a .hex file\nF025",
        "0011000000000000\n1111000000100101",
    ],
    "tachyon": ["'x[1 2]#'x$ x//y TRUE true // note"],
}


def samples(name):
    language = installed()[name]
    programs = [Path(one.path).read_text(encoding="utf-8") for one in language.examples()]
    for text in [*programs, *(one.text for one in language.bundled({})[:1]), *AWKWARD[name]]:
        tokens = language.highlight(text)
        yield {"text": text, "tokens": [[*one, GRAMMARS["SCOPES"][one.kind]] for one in tokens]}


print(json.dumps({name: list(samples(name)) for name in GRAMMARS["SHAPES"]}))
