"""Reading and writing the files that users have, and conversion to and from networkx."""

from .graphs import from_networkx, to_networkx
from .reading import read_instance
from .writing import write_instance

__all__ = ["from_networkx", "read_instance", "to_networkx", "write_instance"]
