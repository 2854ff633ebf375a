"""Lesson 5. Wall friction."""
