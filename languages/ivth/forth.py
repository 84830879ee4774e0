"""What Ivth has in place of Forth's words."""

from ..toolkit.forth_habits import ForthAdvice

_GROWN = "the example arithmetic.ivth grows"

FORTH = ForthAdvice(
    "Ivth",
    comments="Ivth's comments are `(* ... *)`, with white space around both marks",
    strings="Ivth has no strings; print each character by its code, as in `72 .c`",
    equivalents={
        ".": ".n",
        "emit": ".c",
        "cr": "10 .c",
        "space": "32 .c",
        "over": "swap dup rot swap",
        "nip": "swap drop",
        "tuck": "dup rot swap",
        "-rot": "rot rot",
        "2drop": "drop drop",
        "2dup": "swap dup rot dup rot swap",
        "2swap": "4 alt 4 alt",
        "roll": "1 + alt",
        "1+": "1 +",
        "1-": "-1 +",
        "2*": "dup +",
        "-": "dup nor 1 + +",
        "negate": "dup nor 1 +",
        "invert": "dup nor",
        "or": "nor dup nor",
        "and": "dup nor swap dup nor nor",
        "true": "-1",
        "false": "0",
    },
    remarks={
        "*": f"Ivth has only `+` and `nor`: multiply by adding in a loop; {_GROWN} a `*`",
        "/ mod /mod 2/": "Ivth has only `+` and `nor`: divide by subtracting in a loop",
        "= <> 0= 0<>": "Ivth has no comparisons: subtract, and `0br` jumps if the result is 0",
        "< > <= >= 0< 0> min max abs": f"Ivth has no comparisons; {_GROWN} a `<` from `nor`",
        "if else then endif": "Ivth has no `if`: `0br N` pops a flag, and on 0 skips N words",
        "do ?do loop +loop i j begin until while repeat again": (
            "Ivth loops by jumping back: `0br -N` jumps on 0, and `0 0br -N` always does"
        ),
        "variable value create allot ! @ +! >r r> r@": (
            "Ivth has no variables or return stack: keep values on the stack, where `alt` "
            "reaches them"
        ),
        "constant": "a constant is a word like any other: `: ten 10 ;`",
        "recurse": "a word may use its own name after an empty definition: `: f ; : f ... f ;`",
        "key accept": "Ivth reads no input",
    },
)
