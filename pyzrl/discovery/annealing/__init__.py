"""Finding witnesses and families by annealing. Nothing here shows that there is none."""
