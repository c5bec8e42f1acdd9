"""Showing that no accepted grid has a total: the search, its parts, and the certificate that it leaves."""
