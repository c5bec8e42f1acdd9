"""Proofs for every member of a family. What is found here counts only once the checker has replayed it."""
