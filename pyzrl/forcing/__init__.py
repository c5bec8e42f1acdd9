"""The complete closure, by facial reduction. The numerics only propose; the checker accepts each tie and each no."""
