"""Small pieces of wording that messages everywhere share."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def cut(text: str, limit: int) -> str:
    """At most `limit` characters, the last an ellipsis if any were left out."""
    return text if len(text) <= limit else f"{text[: limit - 1]}…"


def cause_of(error: Exception) -> str:
    """Why a file cannot be used, without the number and path that an `OSError` adds."""
    return (getattr(error, "strerror", None) or str(error)).lower()
