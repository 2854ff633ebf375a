"""Lesson 12. Which method?"""
