"""The 3D CLT Systemecke, which joins two walls and a floor: equations B.5 to B.8 and B.15 to B.22 are plain values."""

from etaref.implementations.eta_19_0020 import DOCUMENT
from etaref.implementations.tabulated import Lookup, tabulated

VALUES = DOCUMENT.table("B-systemecke")
_CONFIGURATION = {"configuration": "fastener configuration, as defined below equation B.8"}

for _equations, _direction, _meaning in (
    ("B.5-B.8", "1", "uplift"),
    ("B.15-B.18", "234", "a lateral load towards it"),
    ("B.19-B.22", "235", "a lateral load away from it"),
):
    tabulated(
        DOCUMENT,
        _equations,
        Lookup(VALUES.select(f"F_{_direction}_Rk"), _CONFIGURATION),
        title=f"Capacity of the 3D CLT Systemecke for {_meaning}",
        symbol=f"F_{_direction},Rk",
        description="For CLT of 400 kg/m³, with walls that cannot rotate.",
    )
tabulated(
    DOCUMENT,
    "B:K_ser-systemecke",
    Lookup(
        DOCUMENT.table("B-slip").select(product="systemecke"), {**_CONFIGURATION, "direction": "direction of the load"}
    ),
    title="Slip modulus of the 3D CLT Systemecke",
    symbol="K_ser",
    unconservative="neither",
)
