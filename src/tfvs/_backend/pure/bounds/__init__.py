"""Lower bounds, each a packing of small pieces into the weights."""
