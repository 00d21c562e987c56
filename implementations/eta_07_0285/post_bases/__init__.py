"""The capacities of the post bases, sections D1 to D42.

Every capacity is a cell of its section's table, times k_dens (`capacity`). `sections` lists the sections, `rules` has
what a few of them add in words, and `doubts` the cells for which a finding supports a lower value.
"""
