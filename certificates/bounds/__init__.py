"""The kinds of evidence for a lower bound, one a file: `layered-cliques` is `layered_cliques.py`.

Each has `lower_bound(instance, evidence, examiner)`, which returns a cost that every schedule reaches
or raises InputError. The evidence is untrusted JSON, and names jobs by their positions.
"""
