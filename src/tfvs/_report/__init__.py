"""A result as text, as a picture and as JSON."""
