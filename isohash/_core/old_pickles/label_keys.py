from isohash._core.graph.label_keys import Opaque as Unhashable
from isohash._core.graph.label_tags import Tag

__all__ = ["Tag", "Unhashable"]
