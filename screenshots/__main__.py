"""Takes the pictures named on the command line, or all of them."""

import asyncio
import os
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from stackdbg.languages.registry import read_program
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver

from .scenes import SCENES, Scene
from .svg import draw

_HERE = Path(__file__).resolve().parent


async def _picture(scene: Scene, file: str) -> str:
    driver = Driver(*read_program([file], None), dict(scene.options), input=scene.input)
    app = Ide(driver, scene.theme)
    async with app.run_test(size=scene.size) as pilot:

        async def settle() -> None:
            await pilot.pause()
            while not app.debug_screen.settled:
                await pilot.pause()

        await settle()
        for move in scene.moves:
            if move.startswith(":"):
                driver.submit(move[1:])
            else:
                await pilot.press(move)
            await settle()
        await settle()
        return draw(app.debug_screen.strips(), app.current_theme.background or "", scene.title)


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in SCENES]:
        sys.exit(f"there is no scene {unknown[0]}; choose from {', '.join(SCENES)}")
    os.environ.pop("NO_COLOR", None)
    for name in names or SCENES:
        language, file = SCENES[name].example.split("/")
        examples = _HERE.parent / "languages" / language / "examples"
        with TemporaryDirectory() as home, chdir(examples):
            os.environ["STACKDBG_HOME"] = home
            picture = asyncio.run(_picture(SCENES[name], file))
        (_HERE / f"{name}.svg").write_text(picture, encoding="utf-8", newline="\n")


main(sys.argv[1:])
