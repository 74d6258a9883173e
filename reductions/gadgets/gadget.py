"""A gadget, and the question whether some colors of its ports extend to all of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from ...problems import TSS
from ...problems.edges import nodes_and_edges, stars
from ...problems.errors import InputError, integer, sequence, shown
from ...problems.instance import Witness, look_up, numbered

Pair = tuple[str, str]


@dataclass(frozen=True)
class Gadget:
    """A graph with ports. If they are positions in `edges`, edges are colored; if names, nodes are.

    A node that is a port need not have an edge.
    """

    edges: Sequence[Pair]
    ports: Sequence[int] | Sequence[str]
    colors: int = 3

    def __post_init__(self) -> None:
        integer(self.colors, "the number of colors", 1)
        _, edges = nodes_and_edges(list(self.edges), 2)
        if any(u == v for u, v in edges):
            raise InputError("an edge of the gadget joins a node to itself")
        if not sequence(self.ports, "the ports"):
            raise InputError("a gadget needs a port")
        for port in self.ports:
            if self.colors_edges:
                integer(port, "a port's position among the edges", 0, len(edges))
            elif not isinstance(port, str):
                raise InputError(f"the ports must be all names or all positions, unlike {shown(port)}")
        vars(self).update(edges=tuple(map(tuple, self.edges)), ports=tuple(self.ports))

    @property
    def colors_edges(self) -> bool:
        return not isinstance(self.ports[0], str)

    @property
    def nodes(self) -> list[str]:
        ports = [port for port in self.ports if isinstance(port, str)]
        return list(dict.fromkeys([*ports, *(end for edge in self.edges for end in edge)]))

    @property
    def colored(self) -> Sequence[int | str]:
        """What gets a color: the edges by position, or the nodes by name."""
        return range(len(self.edges)) if self.colors_edges else self.nodes

    def extension(self, port_colors: Sequence[int]) -> TSS:
        """A YES exactly if these colors extend. The first jobs stand for the colors and name the slots."""
        index, count = numbered(self.nodes), self.colors
        pairs = [(look_up(index, u, "an edge"), look_up(index, v, "an edge")) for u, v in self.edges]
        if self.colors_edges:
            pairs = [(e, f) for star in stars(len(index), pairs) for e, f in combinations(star, 2)]
        conflicts = [*combinations(range(count), 2), *((count + a, count + b) for a, b in pairs)]
        for port, color in zip(self.ports, port_colors, strict=True):
            job = count + self.colored.index(port)
            conflicts += [(other, job) for other in range(count) if other != color - 1]
        jobs = count + len(self.colored)
        return TSS(tuple(map(str, range(jobs))), (1,) * jobs, tuple(conflicts), count)

    def coloring(self, extension: TSS, schedule: Witness) -> dict[int | str, int]:
        """The colors, from 1, that a schedule for an `extension` gives."""
        slot_of = extension.slot_of(schedule)
        return {
            x: slot_of.index(slot) + 1 for x, slot in zip(self.colored, slot_of[self.colors :], strict=True)
        }
