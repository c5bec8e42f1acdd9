"""The exhaustive searches that count the accepted grids of a total: compiled, or by clingo. They leave no proof."""
