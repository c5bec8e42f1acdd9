"""Errors, files, clocks, memory, progress and compiling. No mathematics lives here."""
