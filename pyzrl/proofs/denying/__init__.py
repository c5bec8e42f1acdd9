"""Whether any sound rule could prove a claim: a stronger set that does, or a sum of squares in which it is false."""
