"""The Textual IDE."""

import os

# Textual reads this as it is imported. With its own 100 ms, Esc and a quick next key are taken for
# Alt and that key, which would then be typed into the source.
os.environ.setdefault("ESCDELAY", "20")
# With its own 60 frames a second, a frame that needs a second layout waits 17 ms for it.
os.environ.setdefault("TEXTUAL_FPS", "250")
