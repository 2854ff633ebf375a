"""The instructor's own marks: for written parts, regrades and penalties."""
