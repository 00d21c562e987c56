"""Checks of tables against formulas and each other, and the register of findings."""
