"""Mutation testing: each small change to the rules is refuted, or proved to keep them correct."""

from .judging import Judgment, MutationReport, mutation_test

__all__ = ["Judgment", "MutationReport", "mutation_test"]
