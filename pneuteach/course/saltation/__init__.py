"""Lesson 2. Saltation."""
