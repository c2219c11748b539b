"""Layouts: from a Table to results. Each module offers `fit` and `read`, and detect asks all."""
