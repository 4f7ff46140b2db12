"""Figures and names as the tables show them."""

import os

from optbase.opb.decimals import Number, format_decimal

MISSING = "-"


def printable(text: str) -> str:
    """`text` with control characters and undecodable bytes written as escapes."""
    if text.isprintable():
        return text
    decoded = os.fsencode(text).decode("utf-8", "backslashreplace")
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in decoded)


def shortened(text: str, width: int) -> str:
    """`text`, without its middle if it is longer than `width`."""
    if len(text) <= width:
        return text
    head = (width - 2) // 2
    return f"{text[:head]}..{text[head + 2 - width :]}"


def show_value(value: Number) -> str:
    return shortened(format_decimal(value), 100)


def show_count(count: float | None) -> str:
    return MISSING if count is None else f"{count:,.0f}"


def show_seconds(seconds: float | None) -> str:
    if seconds is None:
        return MISSING
    if 0 < seconds < 0.0005:
        return "<0.001"
    return f"{seconds:,.3f}" if seconds < 10 else f"{seconds:,.1f}"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
