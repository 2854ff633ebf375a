"""Lesson 1. A particle in a gas."""
