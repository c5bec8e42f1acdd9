"""Finding grids, and showing that there are none."""
