"""Rewrites the tables in commands.md and settings.md from the program's own: `make docs`."""

import re
from pathlib import Path

from stackdbg.debugger.commands import GROUPS
from stackdbg.tui.preferences.keys import ACTION_GROUPS, PLAYER_ACTIONS

PAGE = Path(__file__).with_name("commands.md")
SETTINGS_PAGE = PAGE.with_name("settings.md")


def tables():
    lines = []
    for title, commands in GROUPS.items():
        lines += [f"| {title} | Short | Key | Does |", "|---|---|---|---|"]
        for command in commands:
            cells = [command.usage, " ".join(command.aliases), command.key]
            cells = [cell and f"`{cell}`" for cell in cells] + [command.summary]
            lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
        lines.append("")
    return "\n".join(lines)


def actions():
    lines = ["| Group | Actions, and their default keys |", "|---|---|"]
    for title, group in {**ACTION_GROUPS, "Player": PLAYER_ACTIONS}.items():
        cells = (" ".join([one.id, *(f"`{key}`" for key in one.keys)]) for one in group)
        lines.append(f"| {title} | {' · '.join(cells)} |")
    return "\n".join(lines) + "\n"


def updated_page(page=PAGE, tables=tables):
    pattern = r"(?s)(?<=<!-- tables -->\n).*(?=<!-- end of tables -->)"
    return re.sub(pattern, lambda _: tables(), page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    PAGE.write_text(updated_page(), encoding="utf-8")
    SETTINGS_PAGE.write_text(updated_page(SETTINGS_PAGE, actions), encoding="utf-8")
