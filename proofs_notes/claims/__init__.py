"""The paper's results as executable claims. A file's `claims` lists those of one part of the paper."""

from __future__ import annotations

from ..search.claim import Claim
from . import (
    bipartite_ratios,
    cographs,
    edge_colorings,
    edge_hardness,
    edge_ratios,
    few_weights,
    general_graphs,
    node_hardness,
    slot_counts,
)

_PARTS = (
    *(slot_counts, general_graphs, node_hardness, few_weights, bipartite_ratios),
    *(edge_hardness, edge_colorings, edge_ratios, cographs),
)
CLAIMS: dict[str, Claim] = {claim.id: claim for part in _PARTS for claim in part.claims}
