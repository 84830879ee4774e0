"""What tokens do, and how threads stand."""

PUSH = 0
ADD = 1
SUBTRACT = 2
MULTIPLY = 3
DIVIDE = 4
DUP = 5
DROP = 6
CALL = 7
SWAP = 8
LOOP = 9
IF_GREATER = 10
IF_LESS = 11
PARAMETER = 12
BIT = 13
BIT_VALUE = 14
OUT = 15
PRUNE = 16
BRANCH = 17
LAST = 18
RANDOM = 19
TIME = 20
# These take a step and do nothing.
BRACKET = 21
UNKNOWN = 22
STRAY_END = 23
# These never run.
DEFINE = 24
CLOSE = 25

NOWHERE = -1
"""In place of an address, the end of a block. In place of a thread, none."""
UNDEFINED = -2
"""In place of a function's body."""

LIVE = 0
FORKED = 1
PRUNED = 2
FINISHED = 3
CUT_OFF = 4
