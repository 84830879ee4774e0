"""The two themes that come with stackdbg.

`accent` is kept for one meaning: where the program stands now. `text-*` are the same hues as they
are drawn on `surface`, and `syntax-*` may be set by any theme that wants its own code colours.
"""

from textual.theme import Theme


def _theme(
    name: str,
    *,
    dark: bool,
    background: str,
    surface: str,
    panel: str,
    line: str,
    selection: str,
    muted: str,
    foreground: str,
    blue: str,
    violet: str,
    teal: str,
    green: str,
    amber: str,
    orange: str,
    red: str,
) -> Theme:
    return Theme(
        name=name,
        dark=dark,
        primary=blue,
        secondary=violet,
        accent=amber,
        success=green,
        warning=orange,
        error=red,
        foreground=foreground,
        background=background,
        surface=surface,
        panel=panel,
        variables={
            "text-primary": blue,
            "text-secondary": violet,
            "text-accent": amber,
            "text-success": green,
            "text-warning": orange,
            "text-error": red,
            "text-muted": muted,
            "syntax-comment": muted,
            "syntax-builtin": teal,
            "border": blue,
            "border-blurred": line,
            "block-cursor-background": selection,
            "block-cursor-foreground": foreground,
            "block-cursor-blurred-background": panel,
            "input-cursor-background": foreground,
            "input-cursor-foreground": background,
            "input-selection-background": selection,
            "footer-background": background,
            "footer-key-foreground": blue,
            "footer-description-foreground": muted,
            "scrollbar": line,
            "scrollbar-hover": muted,
            "scrollbar-active": blue,
            "scrollbar-background": surface,
            "scrollbar-background-hover": surface,
            "scrollbar-background-active": surface,
            "scrollbar-corner-color": surface,
            "button-color-foreground": background,
        },
    )


THEMES = (
    _theme(
        "stackdbg-dark",
        dark=True,
        background="#12151c",
        surface="#171b24",
        panel="#222836",
        line="#353d51",
        selection="#2d4068",
        muted="#808ba3",
        foreground="#d5dbe8",
        blue="#7fb0f5",
        violet="#bf9df2",
        teal="#6ccfd0",
        green="#97d08a",
        amber="#f2c56b",
        orange="#f0a070",
        red="#f47885",
    ),
    _theme(
        "stackdbg-light",
        dark=False,
        background="#f3f1ec",
        surface="#fcfbf8",
        panel="#e7e4dc",
        line="#c9c5ba",
        selection="#cddcf5",
        muted="#686d79",
        foreground="#2a2f3b",
        blue="#235fc0",
        violet="#7f42bd",
        teal="#0b7480",
        green="#2f7530",
        amber="#946200",
        orange="#b04c0c",
        red="#c22b3f",
    ),
)

DEFAULT_THEME = THEMES[0].name
