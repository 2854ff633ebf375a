"""The drawing kit, and drawings of any line. Each drawing is a matplotlib Figure, made without pyplot."""
