"""Finding families, and the theorem for a number of columns."""
