"""The reductions of the paper, one a file, with their variants and their wrong printed forms."""
