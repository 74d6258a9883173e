"""Reductions: the rule language, the reductions themselves, and their validation."""
