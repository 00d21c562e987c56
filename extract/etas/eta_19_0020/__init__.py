"""ETA-19/0020, Eurotec hold-downs: eight tables, and the figures that stand in the running text."""

from etaref.extract.etas.eta_19_0020 import annex_a, annex_b, running_text
from etaref.extract.recipe import Recipe
from etaref.reference_tables.ids import Issue

RECIPE = Recipe(
    Issue("ETA-19/0020", "2022-08-25"),
    "Eurotec hold-downs, shear angles, tension straps and lifting anchors",
    (*annex_a.TABLES, *annex_b.TABLES, *running_text.TABLES),
)
