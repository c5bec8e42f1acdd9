"""Derivations with rows as symbols, for the reader. The certificate is what proves a family; these explain it."""
