"""Back's instructions, numbered as in its bytecode."""

NOTHING, PRINT, INPUT, EMIT, ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, BRANCH, THEN = range(11)
DUP, ROT, SWAP, DROP, OVER, ALLOC, FREE, WRITE, READ, SEND, RECV, RECV_MANY = range(11, 23)
EXIT, DO, LOOP, PUSH, STORE, FETCH = range(23, 29)
END = 29
"""Follows each thread's code in memory. It never runs, and is no part of the bytecode."""

SHARED = frozenset((PRINT, INPUT, EMIT, ALLOC, FREE, WRITE, READ, SEND, RECV, RECV_MANY, EXIT))
"""The steps whose order among threads can matter. All others touch only their own thread."""

_WORDS = (
    ". , emit + - * / % if then dup rot swap drop over "
    "alloc free write read send recv recv# exit do loop"
)
BY_WORD = {word: opcode for opcode, word in enumerate(_WORDS.split(), PRINT)}
WORD_OF = {NOTHING: "nothing"} | {opcode: word for word, opcode in BY_WORD.items()}

OPERAND_COUNTS = {
    **dict.fromkeys((PRINT, EMIT, BRANCH, DUP, DROP, ALLOC, FREE, READ, RECV_MANY, EXIT, STORE), 1),
    **dict.fromkeys((ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, SWAP, OVER, WRITE, SEND, DO), 2),
    ROT: 3,
}
"""How many values must be on the stack, for the instructions that need any."""

RESULT_COUNTS = {
    **dict.fromkeys((ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, DUP, OVER, PUSH, FETCH), 1),
    SWAP: 2,
    ROT: 3,
}
"""How many values at the top of the stack are written, by the instructions that are not shared."""
