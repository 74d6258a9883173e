"""DIMACS graphs, with weights on `n` or `v` lines or in NAME.w.

DIMACS has no names and no bound. The writer keeps them in comments that start with `c slotproof`,
which the reader understands and other programs pass over.
"""

from __future__ import annotations

import json
import operator
import re

from ..problems import TSS, InputError, Instance
from ..problems.edges import Edge
from ..problems.errors import integer, record, shown
from ..problems.files import parse_json
from ..problems.instance import Json, distinct_names
from ..problems.scheduling import Scheduling
from .files import lines
from .numbers import Number, declared, is_number, weight, whole
from .source import Source, split_loosely

_KINDS = ("edge", "edges", "col", "band", "clq", "graph")
_NOTE = re.compile(r"^c slotproof (\{.*)$", re.MULTILINE)


def read_dimacs(source: Source) -> TSS:
    count, promised = -1, 0
    edges: list[Edge] = []
    stated: dict[int, Number] = {}
    loops: list[int] = []
    weighted_edge = 0

    def plain_edges(block: str) -> bool:
        """Take a block of nothing but `e U V` lines in one go."""
        words, rows = block.split(), block.count("\n") + 1
        if len(words) != 3 * rows or f"\n{block}".count("\ne ") != rows:
            return False
        try:
            starts, ends = ([node - 1 for node in map(int, words[column::3])] for column in (1, 2))
        except ValueError:
            return False
        if min(starts + ends) < 0 or max(starts + ends) >= count or any(map(operator.eq, starts, ends)):
            return False
        edges.extend(zip(starts, ends, strict=True))
        return True

    for line, content in lines(source.text, plain_edges):
        words = content.split()
        if len(words) == 3 and words[0] == "e":
            try:
                u, v = int(words[1]) - 1, int(words[2]) - 1
            except ValueError:
                u = v = -1
            if 0 <= u < count and 0 <= v < count and u != v:
                edges.append((u, v))
                continue
        if not words or words[0][0] in "cC#%":
            continue
        words = content.partition("#")[0].lower().split()
        if len(words[0]) > 1:
            words = split_loosely(content.lower())
        key, where = words[0], f"line {line}"
        if key == "p":
            if count >= 0:
                raise InputError(f"{where}: a second `p` line; a file holds one graph")
            if len(words) != 4 or words[1] not in _KINDS:
                raise InputError(f"{where}: expected `p edge NODES EDGES`, not {shown(content)}")
            count = declared(words[2], f"{where}: the number of nodes")
            promised = whole(words[3], f"{where}: the number of edges")
        elif count < 0:
            if key in ("e", "n", "v") and len(words) > 1 and is_number(words[1]):
                raise InputError(f"{where}: the `p edge NODES EDGES` line must come first")
        elif key == "e" and len(words) in (3, 4):
            u, v = _node(words[1], count, where), _node(words[2], count, where)
            weighted_edge = weighted_edge or (line if len(words) == 4 else 0)
            if u == v:
                loops.append(line)
            else:
                edges.append((u, v))
        elif key in ("n", "v") and len(words) == 3:
            node, value = _node(words[1], count, where), weight(words[2], f"{where}: the weight")
            if stated.setdefault(node, value) != value:
                raise InputError(f"{where}: node {node + 1} already has the weight {stated[node]}")
        elif key not in ("", "c"):
            raise InputError(f"{where}: expected `e NODE NODE` or `n NODE WEIGHT`, not {shown(content)}")
    if count < 0:
        raise InputError("there is no `p edge NODES EDGES` line")
    source.warn_of_loops(loops)
    if weighted_edge:
        source.warn(f"line {weighted_edge}: the numbers on edges are ignored; the jobs are the nodes")
    note = record(read_note(source.text) or {}, "the slotproof comment", [], ["format", "bound", "names"])
    names = distinct_names(note["names"], "node") if "names" in note else tuple(map(str, range(1, count + 1)))
    if len(names) != count:
        raise InputError(f"the slotproof comment has {len(names)} names for {count} nodes")
    instance = TSS(names, _weights(source, stated, count), tuple(edges), note.get("bound"))
    _compare_counts(source, promised, len(edges) + len(loops), len(instance.edges), len(loops))
    return instance


def _node(word: str, count: int, where: str) -> int:
    node = whole(word, f"{where}: a node", None)
    if not 1 <= node <= count:
        raise InputError(f"{where}: there is no node {node}; the header numbers them from 1 to {count}")
    return node - 1


def _weights(source: Source, stated: dict[int, Number], count: int) -> tuple[int, ...]:
    beside = source.weights_beside(count)
    if beside is not None:
        for node, value in stated.items():
            if value != beside[node]:
                raise InputError(f"node {node + 1} weighs {value} here, but {beside[node]} in the .w file")
        return source.whole_weights(beside)
    if not stated:
        return source.unit_weights(count)
    if len(stated) < count:
        source.warn(f"{count - len(stated)} of the {count} nodes have no weight, and get unit weight")
    return source.whole_weights([stated.get(node, 1) for node in range(count)])


def _compare_counts(source: Source, promised: int, listed: int, distinct: int, loops: int) -> None:
    """A schedule for half a graph proves nothing, so missing edges are an error."""
    if promised in (listed, listed - loops, distinct, distinct + loops):
        return
    counts = f"the header declares {promised} edges, but the file lists {listed}"
    if promised in (2 * distinct, 2 * listed):
        source.warn(f"{counts}; the header is taken to count each edge twice")
    elif promised < listed:
        source.warn(counts)
    else:
        raise InputError(f"{counts}; if it is not cut short, correct the header")


def read_note(text: str) -> Json | None:
    """The comment that `note_line` wrote, if there is one."""
    found = _NOTE.search(text) if "c slotproof {" in text else None
    if found is None:
        return None
    note: Json = parse_json(found[1])
    if integer(note.get("format"), "the format of the slotproof comment") > 1:
        raise InputError("the slotproof comment has a newer format; upgrade slotproof to read it")
    return note


def note_line(note: Json) -> str:
    return f"c slotproof {json.dumps({'format': 1, **note})}\n"


def write_dimacs(instance: Instance, key: str | None = "n") -> str:
    """The graph of conflicts, with `key` before each weight. In ETSS, node i is edge i - 1."""
    if not isinstance(instance, Scheduling):
        raise InputError(f"a {instance.problem} instance cannot be written as a DIMACS graph")
    count = len(instance.weights)
    note: Json = {} if instance.bound is None else {"bound": instance.bound}
    names = [str(label) for label in instance.labels]
    if names != [str(node + 1) for node in range(count)]:
        note["names"] = names
    if isinstance(instance, TSS):
        edges = list(instance.edges)
    else:
        edges = [(u, v) for u, others in enumerate(instance.neighbors) for v in sorted(others) if u < v]
    parts = [note_line(note) if note else "", f"p edge {count} {len(edges)}\n"]
    parts += [f"{key} {node} {value}\n" for node, value in enumerate(instance.weights, 1) if key]
    parts += [f"e {u + 1} {v + 1}\n" for u, v in edges]
    return "".join(parts)
