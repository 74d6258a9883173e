"""The command line: arguments, progress, tables, reports and pictures."""
