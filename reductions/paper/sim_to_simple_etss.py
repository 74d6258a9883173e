"""Remark 7: ETSS is NP-hard in simple cubic bipartite graphs.

The gadget first rids the 2-SIM instance of its parallel edges. Proposition 14 would bring in new ones,
so its piece has the gadget built in; there the bound leaves three slots, as the gadget needs.
"""

from __future__ import annotations

from ...problems import ETSS, TwoSim
from ..chains import compose
from ..properties import simple
from ..rules import Rules, rules
from .sim_to_etss import Piece, construction, three_slots
from .simple_gadget import simple_gadget

PIECE: Piece = [
    *[("u", "p", 2, 2), ("p", "x1", 1, 4), ("p", "x2", 3, 1)],
    *[("x1", "y1", 3, 1), ("x1", "y2", 2, 1), ("x2", "y1", 2, 1), ("x2", "y2", 1, 1)],
    *[("y1", "q", 1, 4), ("y2", "q", 3, 1), ("q", "v", 2, 2)],
]
BESIDE_U = {"p": False, "x1": True, "x2": True, "y1": False, "y2": False, "q": True}


@rules("simple-sim-to-etss", TwoSim, ETSS)
def simple_sim_to_etss(r: Rules) -> None:
    """Proposition 14 for a simple graph, with the gadget in place of its double edges."""
    r.assume(simple)
    r.promise(simple)
    construction(r, PIECE, BESIDE_U, three_slots)


sim_to_simple_etss = compose(
    "sim-to-simple-etss",
    simple_gadget,
    simple_sim_to_etss,
    summary="Remark 7: from 2-SIM to ETSS in simple cubic bipartite graphs.",
)
