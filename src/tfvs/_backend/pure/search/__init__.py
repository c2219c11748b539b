"""Making a valid answer lighter."""
