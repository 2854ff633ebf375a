"""Lesson 0. Start here: units, and the air that a blower delivers."""
