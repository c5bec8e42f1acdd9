"""Minimal derivations, reasons for a no, and certificates."""
