"""A new problem in one short definition. See docs/own-reductions.md."""

from .definition import DefinedProblem, problem
from .instances import DefinedInstance
from .shapes import bound, formula, graph, multigraph, numbers, set_system

__all__ = [
    "DefinedInstance",
    "DefinedProblem",
    "bound",
    "formula",
    "graph",
    "multigraph",
    "numbers",
    "problem",
    "set_system",
]
