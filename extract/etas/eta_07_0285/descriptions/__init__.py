"""The names, sizes and materials of the post bases."""

from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = ()
