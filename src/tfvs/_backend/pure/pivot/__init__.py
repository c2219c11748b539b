"""Reduce, and the recursions built on it."""
