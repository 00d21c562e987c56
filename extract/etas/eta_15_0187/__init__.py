"""ETA-15/0187, Pitzl HVP connectors: Tables 1 to 8."""

from etaref.extract.etas.eta_15_0187.connectors import CONNECTORS
from etaref.extract.etas.eta_15_0187.fire import FIRE_COVER
from etaref.extract.etas.eta_15_0187.screws import BOLTS, EDGE_DISTANCES, PULL_THROUGH, SCREW_TYPES
from etaref.extract.recipe import Recipe
from etaref.reference_tables.ids import Issue

RECIPE = Recipe(
    Issue("ETA-15/0187", "2023-11-28"),
    "Pitzl HVP connectors",
    (*EDGE_DISTANCES, SCREW_TYPES, BOLTS, PULL_THROUGH, CONNECTORS, FIRE_COVER),
)
