"""The bundled LC-3 examples, and how to play them."""

from pathlib import Path

from stackdbg.languages.lc3 import Lc3

EXAMPLES = {Path(one.path).stem: Path(one.path) for one in Lc3().examples()}
SOLUTIONS = [
    "ddsdsaa",
    "wwddddwdsaaaaassdwawdddd",
    "adddwwaaasasdddwdwassssaaaw",
    "ddwddwwaawasaassdd",
]
