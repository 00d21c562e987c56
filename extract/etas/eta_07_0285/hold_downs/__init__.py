"""The hold-downs, sections D60 to D71."""

from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = ()
