from itertools import combinations
from typing import get_args

import pytest
from textual.app import App
from textual.color import Color
from textual.theme import BUILTIN_THEMES

from stackdbg.languages.contract.language import TokenKind
from stackdbg.themes import DEFAULT_THEME, THEMES, Palette, palette
from support.vision import VISIONS, contrast, difference

TEXT_ROLES = ["text", "muted", "hint", "error", "warning", "note", "changed", "added", "jump"]
TEXT_ROLES += ["product"]


@pytest.mark.parametrize("theme", THEMES, ids=lambda theme: theme.name)
def test_text_is_legible_in_our_themes(theme):
    colours = Palette(theme)
    styles = [getattr(colours, role) for role in TEXT_ROLES]
    styles += [*colours.tokens.values(), *map(colours.thread, range(8))]
    styles += [colours.heat(share / 4) for share in range(4)]
    least = 7 if "high-contrast" in theme.name else 4.5
    for style in styles:
        for ground in (theme.surface, theme.background):
            assert contrast(Color.from_rich_color(style.color), Color.parse(ground)) >= least, style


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


def closest_roles(name, vision):
    colours = Palette(next(theme for theme in THEMES if theme.name == name))
    groups = [
        [colours.thread(number) for number in range(6)],
        [colours.heat(share / 4) for share in range(4)],
        [colours.text, colours.changed, colours.added, colours.error],
        [colours.read, colours.write],
        [colours.next_token, colours.fault_token],
        [colours.error, colours.warning, colours.note],
        [colours.tokens[kind] for kind in ("number", "string", "keyword", "builtin", "word")],
    ]
    return min(
        difference(*(Color.from_rich_color(style.color) for style in pair), vision)
        for group in groups
        for pair in combinations(group, 2)
    )


@pytest.mark.parametrize("vision", VISIONS)
def test_roles_stay_apart_for_the_colour_blind(vision):
    assert closest_roles("stackdbg-colour-blind", vision) >= 20


def test_the_simulation_does_confuse_an_ordinary_theme():
    assert closest_roles("stackdbg-dark", "typical") >= 20
    assert closest_roles("stackdbg-dark", "deuteranopia") < 10
