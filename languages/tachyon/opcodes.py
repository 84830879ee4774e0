"""The numbers that the hot loop works with."""

MAX_PAGES = 1_000_000
MAX_RUNNING_LISTS = 4_000_000

RETURN = -1
"""The address after a list's last item, or the program's."""

# A value's tag. Its number is the integer, 0 or 1, the word's symbol, or the address of the `[`.
INTEGER, BOOLEAN, WORD, LIST, OPEN_LIST = range(5)

# Opcodes. A literal's is the tag of what it pushes, so these go on from the tags.
APPEND, SEAL, CALL, DUP, OVER, DROP, SWAP, ROT3, BRANCH, BIND, FETCH, BEGIN, END, DSTK = range(
    5, 19
)
INC, DEC, ADD, MULTIPLY, AT_MOST, EQUAL = range(19, 25)
# From SUBTRACT on, a program's own binding of the name wins.
SUBTRACT, DIVIDE, MODULO, LESS, GREATER, AT_LEAST, UNEQUAL = range(25, 32)
AND, OR, NOT, DENV, WHILE = range(32, 37)
DECIDE = 37
"""`while` again, as it takes the result of its test."""

# Why a list is running.
AS_WORD, AS_BRANCH, AS_TEST, AS_BODY = range(4)

# The bits of a watch on a name.
ON_READ, ON_WRITE = 1, 2
