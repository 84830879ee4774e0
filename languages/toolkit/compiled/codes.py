"""The numbers that the compiled parts agree on."""

# Why `HotLoop.advance` came back.
RAN_OUT = 0  # It has run as many steps as it was asked to, and nothing else.
STOPPED = 1  # It is at a marked address, or has touched a watched cell. It may also have run out.
RETURNING = 2  # There is something for Python to see to: output, a goal, or the program's end.
REFUSED = 3  # The next step cannot be taken.

# Why an expression has no integer as its value, as bits.
OPAQUE = 1  # It is of another type. Its number is the same for as long as it is.
MISSING = 2  # It has no value: Python would raise an error.
UNKNOWN = 4  # Only Python can tell.

# The operators of `terms.Arithmetic`.
LESS, AT_MOST, ADD, SUBTRACT, BIT_AND, BIT_OR, MULTIPLY, DIVIDE, REMAINDER = range(9)
