"""How far apart colours look, also to people who lack one kind of cone."""

from math import dist

from textual.color import Color, rgb_to_lab

# On linear RGB, at full severity: Machado, Oliveira and Fernandes (2009).
VISIONS = {
    "typical": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "protanopia": (
        (0.152286, 1.052583, -0.204868),
        (0.114503, 0.786281, 0.099216),
        (-0.003882, -0.048116, 1.051998),
    ),
    "deuteranopia": (
        (0.367322, 0.860646, -0.227968),
        (0.280085, 0.672501, 0.047413),
        (-0.011820, 0.042940, 0.968881),
    ),
    "tritanopia": (
        (1.255528, -0.076749, -0.178779),
        (-0.078411, 0.930809, 0.147602),
        (0.004733, 0.691367, 0.303900),
    ),
}


def _linear(colour):
    return [
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
        for part in colour.normalized
    ]


def _weighed(weights, parts):
    return sum(weight * part for weight, part in zip(weights, parts, strict=True))


def _encoded(part):
    part = min(1, max(0, part))
    return round(255 * (12.92 * part if part <= 0.0031308 else 1.055 * part ** (1 / 2.4) - 0.055))


def seen(colour, vision):
    """In CIELAB."""
    return rgb_to_lab(Color(*(_encoded(_weighed(row, _linear(colour))) for row in VISIONS[vision])))


def difference(one, other, vision):
    """About 2 is just noticeable side by side."""
    return dist(seen(one, vision), seen(other, vision))


def contrast(one, other):
    """The ratio of WCAG 2."""
    darker, lighter = sorted(_weighed((0.2126, 0.7152, 0.0722), _linear(it)) for it in (one, other))
    return (lighter + 0.05) / (darker + 0.05)
