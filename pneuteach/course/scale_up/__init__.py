"""Lesson 10. Scale-up from a test rig."""
