from typing import get_args

import pytest
from textual.app import App
from textual.color import Color
from textual.theme import BUILTIN_THEMES

from stackdbg.languages.language import TokenKind
from stackdbg.themes import DEFAULT_THEME, THEMES, Palette, palette

TEXT_ROLES = ["text", "muted", "hint", "error", "warning", "note", "changed", "added", "jump"]


def luminance(colour):
    linear = [
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
        for part in colour.normalized
    ]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def contrast(one, other):
    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", THEMES, ids=lambda theme: theme.name)
def test_text_is_legible_in_our_themes(theme):
    colours = Palette(theme)
    styles = [getattr(colours, role) for role in TEXT_ROLES]
    styles += [*colours.tokens.values(), *map(colours.thread, range(8))]
    for style in styles:
        for ground in (theme.surface, theme.background):
            assert contrast(Color.from_rich_color(style.color), Color.parse(ground)) >= 4.5, style


@pytest.mark.parametrize("theme", [*THEMES, *BUILTIN_THEMES.values()], ids=lambda it: it.name)
def test_every_theme_has_every_role(theme):
    colours = Palette(theme)
    assert set(colours.tokens) == set(get_args(TokenKind))
    assert colours.tokens["comment"].color != colours.text.color
    for token in (colours.next_token, colours.fault_token):
        assert token.reverse and token.bold
        assert token.color != token.bgcolor
    assert colours.jump_target.underline and colours.breakpoint_token.underline


async def test_palette_follows_the_theme():
    app = App()
    for theme in THEMES:
        app.register_theme(theme)
    async with app.run_test():
        app.theme = DEFAULT_THEME
        dark = palette(app)
        assert palette(app.screen) is dark
        app.theme = "stackdbg-light"
        assert palette(app).text != dark.text
