"""The capacities of the post bases, sections D1 to D42."""

from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = ()
