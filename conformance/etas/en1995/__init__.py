"""EN 1995-1-1 has no tables to verify here, only independent values of its formulas."""
