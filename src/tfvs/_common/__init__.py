"""Helpers that every layer uses. They import nothing of the package but its errors."""
