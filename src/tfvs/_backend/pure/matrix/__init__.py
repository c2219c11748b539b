"""The graph, and what is read from it without a search."""
