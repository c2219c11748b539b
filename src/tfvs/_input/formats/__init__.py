"""Formats with a grammar of their own, which are no tables."""
