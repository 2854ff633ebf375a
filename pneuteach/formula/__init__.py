"""The one grammar for every formula, ours or a user's. Text becomes a tree, and is never run as code."""
