"""Lesson 3. Choking."""
