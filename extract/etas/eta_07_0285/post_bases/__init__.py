"""The capacities of the post bases, sections D1 to D42."""

from etaref.extract.etas.eta_07_0285.post_bases import others, tables
from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = (
    *tables.CAPACITIES,
    others.PBW,
    others.CPT_ANCHORS,
    others.PPS_ANCHORS,
    others.PPUP_ANCHORS,
    others.GAP_FACTORS,
    others.PLO_SUM,
)
