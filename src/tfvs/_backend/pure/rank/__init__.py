"""Ordering all the vertices, so that the arcs against the order weigh little."""
