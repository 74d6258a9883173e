"""The verbs, one a file, each with a `command` function.

`slotproof --help` imports all of them, so a verb imports the rest of slotproof inside its function.
"""
