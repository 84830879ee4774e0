"""What the built-in and prelude words do."""

from ..contract.language import WordDoc

WORDS = {
    "copy": WordDoc("( x n -- x … x )", "Leaves x n times: 2 copy duplicates, 0 copy drops."),
    "alt": WordDoc("( x … n -- … x )", "Moves the n-th value to the top: 2 alt swaps."),
    "0br": WordDoc("( flag -- )", "0br N: if flag is 0, jumps N words from the word after N."),
    "nor": WordDoc("( a b -- bits )", "Sets the bits that are clear in both a and b."),
    "+": WordDoc("( a b -- sum )", "Adds, wrapping at 32 bits."),
    ".c": WordDoc("( code -- )", "Prints a character."),
    ".n": WordDoc("( n -- )", "Prints a decimal number, with nothing after it."),
    ".s": WordDoc("( -- )", "Prints the whole stack, bottom first."),
    ":": WordDoc("( -- )", ": NAME ... ; defines NAME. The words between are stored, not run."),
    ";": WordDoc("( -- )", "Ends a definition."),
    "(*": WordDoc("( -- )", "Starts a comment. Comments do not nest."),
    "*)": WordDoc("( -- )", "Ends a comment."),
    "dup": WordDoc("( x -- x x )", "Duplicates the top value."),
    "drop": WordDoc("( x -- )", "Discards the top value."),
    "swap": WordDoc("( a b -- b a )", "Exchanges the top two values."),
    "rot": WordDoc("( a b c -- b c a )", "Moves the third value to the top."),
}

PRELUDE_OPERANDS = {"dup": 1, "drop": 1, "swap": 2, "rot": 3}
