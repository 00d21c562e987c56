"""Reference formulas: a package per ETA, and `en1995` for the Eurocode rules."""
