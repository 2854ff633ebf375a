"""Lesson 9. An air lift."""
