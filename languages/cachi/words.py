"""What the built-in tokens do."""

from ..contract.language import WordDoc

WORDS = {
    "+": WordDoc("( a b -- sum )", "Adds, modulo 128."),
    "-": WordDoc("( a b -- difference )", "Subtracts b from a, modulo 128."),
    "*": WordDoc("( a b -- product )", "Multiplies, modulo 128."),
    "/": WordDoc("( a b -- quotient )", "Divides a by b and truncates. By zero, it gives 0."),
    "dup": WordDoc("( x -- x x )", "Duplicates the top value."),
    "swap": WordDoc("( a b -- b a )", "Exchanges the top two values."),
    "drop": WordDoc("( x -- )", "Discards the top value."),
    "bit": WordDoc("( -- )", "Adds 1 to the counter that all threads share."),
    "bval": WordDoc("( -- bits )", "Pushes the shared counter and zeroes it."),
    "out": WordDoc("( n -- )", "Outputs and zeroes the counter if above 0; else pops and outputs."),
    "loop": WordDoc("( n -- )", "loop ... end runs its body n times."),
    "ifg": WordDoc("( a b -- )", "ifg ... end runs its body if b > a."),
    "ifl": WordDoc("( a b -- )", "ifl ... end runs its body if b < a."),
    "end": WordDoc("( -- )", "Closes the innermost open block or definition."),
    "prune": WordDoc("( n -- )", "Ends this thread if n is below 64."),
    **{
        f"branch{count}": WordDoc(
            "( -- )",
            f"Forks into {count} threads. Each runs one of the next {count} tokens, then the rest.",
        )
        for count in range(2, 6)
    },
    **{
        f"#p{number}": WordDoc("( -- x )", f"Pushes the {place} value as it stood at the call.")
        for number, place in enumerate(("top", "second", "third"), 1)
    },
    "@last": WordDoc("( index run -- n )", "Pushes an output of an earlier run; 0 is the latest."),
    "@random": WordDoc("( -- n )", "Pushes a number from 0 to 127, set by --seed."),
    "@time": WordDoc("( -- n )", "Pushes the clock's seconds, modulo 10."),
    "nop": WordDoc("( -- )", "Takes a step, and does nothing."),
    "[": WordDoc("( -- )", "Does nothing. Mutation leaves [ ... ] alone."),
    "]": WordDoc("( -- )", "Does nothing. It ends the part that mutation leaves alone."),
}
