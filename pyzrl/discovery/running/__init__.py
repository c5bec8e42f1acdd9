"""Running the parts of a search on threads or on Dask, and recording them in a state file."""
