"""First-order formulas with sums: the language of problem definitions and of reduction rules."""
