"""Notes on the paper's results, with the executable claims beside them."""
