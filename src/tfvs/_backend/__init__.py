"""The two backends, the choice between them, and all that passes to and from one."""
