"""Containers: from bytes or a frame to a Table, with no view on what the table means."""
