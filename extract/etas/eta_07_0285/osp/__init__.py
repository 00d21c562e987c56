"""Section D50, the OSP and OSPS steel columns."""

from etaref.extract.etas.eta_07_0285.osp.capacities import CAPACITIES
from etaref.extract.etas.eta_07_0285.osp.descriptions import DESCRIPTIONS
from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = (*DESCRIPTIONS, *CAPACITIES)
