"""Lesson 7. The HDPE design example."""
