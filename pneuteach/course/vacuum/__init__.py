"""Lesson 8. A vacuum line."""
