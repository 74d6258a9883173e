"""Pictures of instances, schedules and reductions, as SVG, PNG, PDF, DOT or TikZ."""

from .instances import draw
from .picture import Picture

__all__ = ["Picture", "draw"]
