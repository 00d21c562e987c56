"""The hold-downs, sections D60 to D71."""

from etaref.extract.etas.eta_07_0285.hold_downs import ah, akr, descriptions, hd2p, ties
from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = (
    *descriptions.TABLES,
    *ah.TABLES,
    *akr.TABLES,
    *hd2p.TABLES,
    *ties.TABLES,
)
