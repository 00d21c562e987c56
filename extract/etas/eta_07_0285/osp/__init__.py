"""Section D50, the OSP and OSPS steel columns."""

from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = ()
