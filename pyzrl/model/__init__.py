"""Grids, families, labels and bounds."""
