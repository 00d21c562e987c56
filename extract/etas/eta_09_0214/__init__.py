"""ETA-09/0214, Drüeke & Springob angle brackets."""

from etaref.extract.etas.eta_09_0214 import annex_a
from etaref.extract.etas.eta_09_0214.annex_b import Capacities
from etaref.extract.recipe import Constant, Recipe, TextRecipe
from etaref.reference_tables.ids import Issue

_LIMITS = TextRecipe(
    name="limits",
    title="Limits in the running text",
    keys=(),
    constants=(
        Constant(61, {}, "R_e_min", "N/mm²", "295"),
        Constant(61, {}, "R_m_min", "N/mm²", "360"),
        Constant(73, {}, "rho_k_min", "kg/m³", "290"),
        Constant(73, {}, "rho_k_max", "kg/m³", "420"),
        Constant(82, {}, "rho_k_ref", "kg/m³", "350"),
        Constant(159, {}, "gap_max", "mm", "3"),
    ),
)

_ANNEX_B = (
    Capacities("B.1", 308, "F1", 2, "timber", "column"),
    Capacities("B.2", 319, "F1", 1, "timber", "column"),
    Capacities("B.3", 330, "F1", 2, "timber", "purlin"),
    Capacities("B.4", 341, "F1", 1, "timber", "purlin"),
    Capacities("B.5", 352, "F23", 2, "timber", header_rows=1),
    Capacities("B.6", 362, "F23", 1, "timber"),
    Capacities("B.7", 373, "F45", 2, "timber"),
    Capacities("B.8", 384, "F4", 1, "timber"),
    Capacities("B.9", 392, "F5", 1, "timber"),
    Capacities("B.10", 402, "F1", 2, "concrete-or-steel", "column"),
    Capacities("B.11", 413, "F1", 1, "concrete-or-steel", "column"),
    Capacities("B.12", 424, "F1", 2, "concrete-or-steel", "purlin"),
    Capacities("B.13", 435, "F1", 1, "concrete-or-steel", "purlin"),
    Capacities("B.14", 446, "F23", 2, "concrete-or-steel"),
    Capacities("B.15", 457, "F23", 1, "concrete-or-steel"),
    Capacities("B.16", 468, "F45", 2, "concrete-or-steel"),
    Capacities("B.17", 479, "F4", 1, "concrete-or-steel"),
    Capacities("B.18", 487, "F5", 1, "concrete-or-steel"),
)

RECIPE = Recipe(
    Issue("ETA-09/0214", "2022-05-08"),
    "Drüeke & Springob angle brackets",
    (_LIMITS, annex_a.MATERIALS, annex_a.SIZES, annex_a.FASTENERS, *(table.recipe for table in _ANNEX_B)),
)
