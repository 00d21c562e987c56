"""Tables keep their printed unit; formulas work in N and mm."""

FORMULA_UNITS = ("N", "mm", "Nmm", "N/mm", "N/mm²", "kg/m³", "degrees", "Nmm/rad", "1", "mm²", "mm³", "mm⁴", "min")

SCALED_UNITS = {
    "kN": ("N", 1e3),
    "kNm": ("Nmm", 1e6),
    "kNmm": ("Nmm", 1e3),
    "Nm": ("Nmm", 1e3),
    "kN/mm": ("N/mm", 1e3),
    "kNm/rad": ("Nmm/rad", 1e6),
    "m": ("mm", 1e3),
}


def formula_unit(printed_unit: str) -> tuple[str, float]:
    """The unit that formulas use for this quantity, and the factor that converts to it."""
    if printed_unit in FORMULA_UNITS:
        return printed_unit, 1.0
    return SCALED_UNITS[printed_unit]
