"""Seeded damage to files and to JSON values. FUZZ_ROUNDS in the environment makes the runs longer."""

import copy
import os
import re

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 150))

WORDS = [
    *b"0 1 2 3 5 -1 -0 99 0.5 1,5 1/0 2/3 1e3 1e9999 nan inf 1_0 +2".split(),
    *b"p e n v c d a s , ; : = # % { } [ ] ' < >".split(),
    *b'null true [] {} "" " weight job cost color optimal solution status'.split(),
    *(b"", b" ", b"\n", b"\t", b"\r", b"\0", b"\xff", b"9" * 13, b"9" * 5000, b"\\ud800"),
    *(text.encode() for text in ("²", "٣", "é", "\u2028", "\x1c", "\ufeff")),
]
VALUES = [
    None,
    True,
    False,
    0,
    1,
    2,
    -1,
    10**12,
    10**30,
    0.5,
    "",
    "a",
    "yes",
    "no",
    [],
    [0],
    [[0]],
    {},
    {"a": 1},
]


def mangled(rng, data):
    """The bytes with a few words or lines replaced, dropped, repeated or swapped."""
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        parts = re.findall(rng.choice([rb"\w+|\W", rb"\w+|\W", rb".*\n|.+", rb"(?s)."]), data) or [b""]
        i, j = rng.randrange(len(parts)), rng.randrange(len(parts))
        word = rng.choice(WORDS)
        change = rng.choice([[word], [word], [word, parts[i]], [], [parts[i]] * 2, [parts[j]], None])
        data = b"".join(parts[:i] if change is None else [*parts[:i], *change, *parts[i + 1 :]])
    return data


def changed(rng, data):
    """A copy of a JSON object in which one value, at any depth, is replaced, dropped or repeated."""
    data = copy.deepcopy(data)
    places, holders = [], [data]
    for holder in holders:
        for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
            places.append((holder, key))
            holders += [holder[key]] * isinstance(holder[key], list | dict)
    holder, key = rng.choice(places)
    action, value = rng.random(), holder[key]
    if action < 0.15:
        del holder[key]
    elif action < 0.3 and isinstance(holder, list):
        holder.append(value)
    elif action < 0.7 and type(value) is int:
        holder[key] = value + rng.choice([-1, 1, value])
    else:
        holder[key] = copy.deepcopy(rng.choice(VALUES))
    return data
