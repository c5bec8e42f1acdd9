"""Shorter sums of squares. The numerics only propose; a sum counts once the checker has accepted it."""
