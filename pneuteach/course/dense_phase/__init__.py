"""Lesson 11. Dense phase and slurries."""
