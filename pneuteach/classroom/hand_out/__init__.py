"""The folder that `assign` writes: what it remembers, and what has changed since."""
