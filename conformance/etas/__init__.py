"""A package per ETA: its checks, findings, coverage list and independent values."""
