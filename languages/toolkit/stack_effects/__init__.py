"""Works out what words do to the stack, without running them. See docs/checks.md.

A language describes its code as `steps`. `walk` follows every path through one word, `inference`
does that for all words until their effects settle, and `warnings` says what is surely wrong.
"""
