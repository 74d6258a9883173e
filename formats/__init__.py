"""Reading and writing the files that users have, and conversion to and from networkx."""
