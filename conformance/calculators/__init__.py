"""Judging other people's calculators: the ways in, the verdict, its diagnosis and its reports."""
