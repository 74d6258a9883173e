"""Objects that show themselves in a notebook. No verdict depends on this file."""

from __future__ import annotations


class Displayed:
    """Pictures are made far above this folder, so their maker is an entry point and not an import."""

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        from importlib.metadata import entry_points

        makers = entry_points(group="slotproof.display")
        return {kind: data for maker in makers for kind, data in maker.load()(self).items()}
