"""Proof that the cases can fail: mechanical changes to the reference formulas, and how many the cases catch."""
