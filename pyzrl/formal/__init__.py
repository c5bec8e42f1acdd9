"""The Coq library, and certificates translated for it."""
