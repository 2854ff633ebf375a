"""Lesson 4. The momentum balance."""
