"""The exact engines.

Each is a generator that yields between nodes, so that the schedule can let them take turns.
"""
