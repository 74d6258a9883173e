"""Names that mean something in one output format or another, and must stay text in all."""

from slotproof.problems import TSS

NAMES = [
    "<script>",
    'a"b',
    "x_1 & 50%",
    "=1+1",
    r"\input{x}",
    "$a^2$ #~",
    "&lt;]]>",
    "'--`|",
    "b\\",
    "{{ 7*7 }}",
]
UNSEEN = {"\x1b[31m": r"\x1b[31m", "a\nb": r"a\nb", "\u202eab": r"\u202eab", "\x00": r"\x00"}
"""Each with the way that a picture spells it."""


def named_path(names):
    """A path with these nodes."""
    count = len(names)
    return TSS(list(names), [1 + i % 3 for i in range(count)], [(i, i + 1) for i in range(count - 1)])
