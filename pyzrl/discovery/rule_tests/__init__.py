"""Small grids that tell two rule sets apart, or show one to be unsound."""
