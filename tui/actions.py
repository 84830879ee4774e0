"""Everything that a key or the palette can do. Bindings, help and the palette come from here."""

from typing import NamedTuple

from textual.binding import Binding

from ..debugger.commands import GROUPS, Command

# As in VS Code; Shift+F10 mirrors F10.
_FUNCTION_KEYS = {
    "continue": "f5",
    "break": "f9",
    "next": "f10",
    "reverse-next": "shift+f10",
    "step": "f11",
    "finish": "shift+f11",
    "restart": "ctrl+shift+f5",
    "help": "f1",
}
# These commands need a thread named, and their keys pick one instead of asking.
_KEYS_TAKEN_OVER = ("thread", "schedule")


class Action(NamedTuple):
    """`call` is an action of the workbench, and `usage` the command's, if it is one."""

    id: str
    keys: tuple[str, ...]
    title: str
    call: str
    usage: str = ""

    @property
    def key_names(self) -> str:
        names = (key if len(key) == 1 else key.title() for key in self.keys)
        return " ".join(names).replace("Escape", "Esc")


def _of(command: Command) -> Action:
    key = "" if command.name in _KEYS_TAKEN_OVER else command.key
    keys = tuple(filter(None, [key, _FUNCTION_KEYS.get(command.name)]))
    return Action(command.name, keys, command.summary, f"command({command.name!r})", command.usage)


CHART_COLOURS = Action(
    "chart-colours", ("O",), "Colour the output chart by thread or function", "chart_colours"
)
MUTATION = "Mutation"

ACTION_GROUPS: dict[str, list[Action]] = {
    "Workbench": [
        Action("pause-or-continue", ("space",), "Pause, or continue", "pause_or_continue"),
        Action("pause", ("ctrl+c", "shift+f5"), "Pause", "pause"),
        Action("edit", ("e",), "Edit the source", "edit"),
        Action("save", ("ctrl+s",), "Save, and start again on the new text", "save"),
        Action("escape", ("escape",), "Pause, stop editing, or return to the source", "escape"),
        Action("command-bar", (":",), "Type a command", "command_bar"),
        Action("keyboard", ("k",), "Type to the program, from this step on", "keyboard"),
        Action("next-inspector", ("v",), "Next tab beside the source", "turn('side')"),
        Action("next-log", ("l",), "Next tab beside the console", "turn('logs')"),
        CHART_COLOURS,
        Action("next-pane", ("tab",), "Focus the next pane; Enter picks a row", "next_pane"),
    ],
    **{title: [_of(command) for command in group] for title, group in GROUPS.items()},
    "Threads": [
        Action(
            "next-thread", ("t",), "Look at the next thread, and step only in it", "next_thread"
        ),
        Action("all-threads", ("A",), "Step in all threads again", "all_threads"),
        Action("give-turn", ("T",), "Give the turn to this thread, or pass it on", "give_turn"),
    ],
    "Registers and memory": [
        Action("memory-pane", ("M",), "Focus the memory pane", "focus_memory"),
        Action("address", ("a",), "Show memory at an address or label", "command('memory')"),
        Action("follow", (".",), "Memory follows accesses, or the next register", "follow"),
        Action("cell-source", ("j",), "Jump to the selected cell's source", "cell_source"),
        Action("edit-cell", ("enter",), "Edit the selected register or cell", "edit_cell"),
    ],
    MUTATION: [
        Action("mutate", ("x",), "Mutate the source at random", "mutate", "mutate [SEED]"),
        Action("undo-mutation", ("ctrl+z",), "Undo the mutation", "undo_mutation"),
    ],
}
ACTIONS = [action for group in ACTION_GROUPS.values() for action in group]
PLAYER_ACTIONS = [
    Action("play", ("space",), "Play, pause, or return to the recording", "pause_or_continue"),
    Action("previous-command", ("[",), "Previous recorded command", "skip(-1)"),
    Action("next-command", ("]",), "Next recorded command", "skip(1)"),
    Action("first-moment", ("{",), "Go to the start of the recording", "first_moment"),
    Action("last-moment", ("}",), "Go to the recording's last moment", "last_moment"),
    Action("faster", ("+", "="), "Play faster", "speed(1)"),
    Action("slower", ("-",), "Play slower", "speed(-1)"),
]


def bindings(actions: list[Action]) -> list[Binding]:
    """With priority, each key takes effect before the next is routed, however fast they come."""
    return [
        Binding(",".join(one.keys), one.call, one.title, show=False, priority=True, id=one.id)
        for one in actions
        if one.keys
    ]
