"""Proofs by ties for a reader: short ties, the linear equations that they give, and the rectangles behind each step."""
