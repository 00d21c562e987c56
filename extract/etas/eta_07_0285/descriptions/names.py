"""The unnumbered table that opens each section."""

from etaref.extract.etas.eta_07_0285.descriptions.sections import Section
from etaref.extract.recipe import Column, TableRecipe, by_columns, words

_COLUMNS = [Column(1, "alternative_names", "", "Alternative", parse=words)]


def names_table(section: Section) -> TableRecipe:
    return TableRecipe(
        name=section.table("names"),
        title=f"Names of {section.products}",
        caption=rf"{section.number}(:|-names)",
        file="product-names",
        blocks=(section.names,),
        header_rows=1,
        keys=("product",),
        read=lambda grid: by_columns(grid, 1, lambda row: {"product": row[0]}, _COLUMNS),
    )
