"""Showing that no accepted grid has a total: the search, its chunks, and the certificate that it leaves."""
