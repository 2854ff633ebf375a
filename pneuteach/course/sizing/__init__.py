"""Lesson 6. Sizing a line."""
