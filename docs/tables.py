"""Rewrites the command tables in commands.md from the debugger's own: `make docs`."""

import re
from pathlib import Path

from stackdbg.debugger.commands import GROUPS

PAGE = Path(__file__).with_name("commands.md")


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


def updated_page():
    pattern = r"(?s)(?<=<!-- tables -->\n).*(?=<!-- end of tables -->)"
    return re.sub(pattern, lambda _: tables(), PAGE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    PAGE.write_text(updated_page(), encoding="utf-8")
