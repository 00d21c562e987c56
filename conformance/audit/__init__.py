"""Finding the wrong cells in a user's tables. docs/manual/audit.md describes the rules and their limits."""
