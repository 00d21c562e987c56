"""The names, sizes and materials of the post bases. Every section prints them in the same three layouts."""

from etaref.extract.etas.eta_07_0285.descriptions.materials import material_table
from etaref.extract.etas.eta_07_0285.descriptions.names import names_table
from etaref.extract.etas.eta_07_0285.descriptions.sections import POST_BASES
from etaref.extract.etas.eta_07_0285.descriptions.sizes import size_table
from etaref.extract.recipe import TableRecipe, TextRecipe

TABLES: tuple[TableRecipe | TextRecipe, ...] = tuple(
    table(section) for section in POST_BASES for table in (names_table, size_table, material_table)
)
