"""The book's content, one folder to a lesson. The library finds it by name, and never imports it."""
