"""Grids, labels, bounds, and the results that commands return."""
