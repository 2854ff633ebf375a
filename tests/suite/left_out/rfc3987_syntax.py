"""Stands before the real package, which spends 2 s compiling grammars in every process that imports nbformat.

jsonschema uses it only for the formats "iri" and "iri-reference", which no notebook has, and does without it.
"""

raise ImportError("The tests leave this package out.")
