"""The Textual IDE."""

import os

# Textual reads this as it is imported. With its own 100 ms, Esc and a quick next key are taken for
# Alt and that key, which would then be typed into the source.
os.environ.setdefault("ESCDELAY", "20")
