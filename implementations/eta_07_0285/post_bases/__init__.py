"""The capacities of the post bases, sections D1 to D42."""
