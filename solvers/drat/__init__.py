"""From DRAT to LRAT. Nothing here is trusted: a fault can get a proof rejected, but none accepted."""
