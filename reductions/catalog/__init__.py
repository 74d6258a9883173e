"""Textbook reductions between the classic problems, one a file. docs/catalog.md lists them."""
