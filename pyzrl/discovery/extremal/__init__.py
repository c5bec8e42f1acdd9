"""Skeletons with many one-edges, for the shapes whose skeletons are too many to list."""
