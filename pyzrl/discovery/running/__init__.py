"""Running the chunks of a search on threads or on Dask, and recording them in a state file."""
