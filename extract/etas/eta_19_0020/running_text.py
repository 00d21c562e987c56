"""Declared figures outside the tables. The coefficients within a formula stay with that formula."""

from etaref.extract.recipe import Constant, TextRecipe

_H_H, _H_B = "shear-angle-h-h", "shear-angle-h-b"
_CONFIGURATIONS = (
    "Every configuration has four KonstruX screws at 45° in each horizontal flap.",
    "A connector is a 40 mm Ideefix with eight VSS 6x60 screws, or a 16 mm bolt of class 8.8.",
    "Configuration 1 adds two connectors in each vertical flap; configuration 2 has two in every flap.",
    "Configuration 3 adds 5x50 WBS screws alone: 17 in each vertical flap and 31 in each horizontal flap.",
    "Configuration 4 is configuration 2 with 5x50 WBS screws: 13 in each vertical flap and 31 in each horizontal flap.",
)


def _figure(line: int, quantity: str, printed: str, unit: str, **keys: str) -> Constant:
    return Constant(line, keys, quantity, unit, printed)


def _per_configuration(line: int, equation: int, quantity: str, *printed: str) -> list[Constant]:
    """Four equations in a row, with a blank line between them."""
    return [
        _figure(line + 2 * i, quantity, text, "kN", configuration=str(i + 1), equation=f"B.{equation + i}")
        for i, text in enumerate(printed)
    ]


def _slip_moduli(line: int, configuration: str, *printed: str) -> list[Constant]:
    return [
        _figure(line, "K_ser", text, "kN/mm", product="systemecke", configuration=configuration, direction=direction)
        for direction, text in zip(("F1", "F234", "F235"), printed, strict=True)
    ]


TABLES = (
    TextRecipe(
        name="limits",
        title="Limits of use, from sections 2 and 3.7",
        keys=(),
        constants=(
            _figure(103, "rho_k_min", "290", "kg/m³"),
            _figure(103, "rho_k_max", "460", "kg/m³"),
            _figure(111, "rho_k_reference", "350", "kg/m³"),
            _figure(117, "interlayer_max", "26", "mm"),
            _figure(195, "gap_max", "3", "mm"),
        ),
    ),
    TextRecipe(
        name="A-fasteners",
        title="Withdrawal parameters and yield moments",
        keys=("kind", "fastener"),
        conditions=("Nails are 4 mm thick, and screws 5 mm.",),
        constants=(
            _figure(291, "f_ax_k", "4,84", "N/mm²", kind="nail", fastener="4x40"),
            _figure(291, "f_ax_k", "5,09", "N/mm²", kind="nail", fastener="4x50"),
            _figure(291, "f_ax_k", "5,23", "N/mm²", kind="nail", fastener="4x60"),
            _figure(293, "M_y_k", "6480", "Nmm", kind="nail"),
            _figure(297, "f_ax_k", "12,1", "N/mm²", kind="screw"),
            _figure(299, "M_y_k", "5910", "Nmm", kind="screw"),
        ),
    ),
    TextRecipe(
        name="B-highload",
        title="Steel strengths of hold-down HighLoad",
        keys=(),
        constants=(_figure(334, "f_y_k", "355", "N/mm²"), _figure(335, "f_u_k", "510", "N/mm²")),
    ),
    TextRecipe(
        name="B-shear-angles",
        title="Lateral capacities of shear angles H-H and H-B",
        keys=("product", "interlayer", "bolts"),
        conditions=(
            "For the full screw pattern and rho_k = 350 kg/m³.",
            "An interlayer lies under the horizontal flap.",
            "The bolts of H-B limit its capacities too. n_ef is for two bolts, close to the bend or away from it.",
        ),
        constants=(
            _figure(423, "F_23_Rk", "40", "kN", product=_H_H, interlayer="no"),
            _figure(425, "F_23_Rk", "36", "kN", product=_H_H, interlayer="yes"),
            _figure(430, "F_23_Rk", "40", "kN", product=_H_B),
            _figure(432, "n_ef", "1,89", "1", product=_H_B, bolts="close"),
            _figure(432, "n_ef", "1,48", "1", product=_H_B, bolts="away"),
            _figure(526, "F_4_Rk", "40", "kN", product=_H_H, interlayer="no"),
            _figure(528, "F_4_Rk", "36", "kN", product=_H_H, interlayer="yes"),
            _figure(532, "F_4_Rk", "40", "kN", product=_H_B),
        ),
    ),
    TextRecipe(
        name="B-lifting-anchors",
        title="Distance of the lateral load from the member's surface",
        keys=("anchor",),
        constants=(_figure(446, "e", "38", "mm", anchor="40x80"), _figure(451, "e", "25", "mm", anchor="40x49")),
    ),
    TextRecipe(
        name="B-systemwinkel",
        title="Capacities of the CLT Systemwinkel and its fasteners",
        keys=("fastening", "interlayer", "alpha"),
        attributes=("equation",),
        conditions=(
            "CLT to CLT. The Ideefix and KonstruX values hold for rho_k = 400 kg/m³; the others name no density.",
            "Connectors are bolts or Ideefix connectors. alpha is the angle between load and outer grain in degrees.",
            "F_23_Rk is for 43 screws in each flap. The interlayer is 6 mm thick and lies under the horizontal flap.",
            "Equation B.24 is for fasteners in the vertical flap alone, and B.25 to B.27 for fasteners in both flaps.",
        ),
        constants=(
            _figure(378, "F_v_Rk", "20,8", "kN", fastening="ideefix", alpha="0"),
            _figure(379, "F_v_Rk", "16,9", "kN", fastening="ideefix", alpha="90"),
            _figure(382, "k_IL", "0,9", "1", fastening="connectors"),
            _figure(480, "F_23_Rk", "71,8", "kN", fastening="paneltwistec-5x120", interlayer="no", equation="B.11"),
            _figure(482, "F_23_Rk", "63,6", "kN", fastening="paneltwistec-5x120", interlayer="yes", equation="B.12"),
            _figure(484, "F_23_Rk", "68,1", "kN", fastening="wbs-5x70", interlayer="no", equation="B.13"),
            _figure(486, "F_23_Rk", "58,4", "kN", fastening="wbs-5x70", interlayer="yes", equation="B.14"),
            _figure(494, "F_v_Rk", "5,28", "kN", fastening="konstrux"),
            _figure(542, "F_5_Rk", "0", "kN", fastening="vertical-flap-only", equation="B.24"),
            _figure(546, "F_4_Rk", "54", "kN", equation="B.25"),
            _figure(548, "F_5_Rk", "4,8", "kN", fastening="connectors", equation="B.26"),
            _figure(550, "F_5_Rk", "6,9", "kN", fastening="screws", equation="B.27"),
        ),
    ),
    TextRecipe(
        name="B-systemecke",
        title="Capacities of the 3D CLT Systemecke",
        keys=("configuration",),
        attributes=("equation",),
        conditions=("Two CLT walls on a CLT floor, with rho_k = 400 kg/m³.", *_CONFIGURATIONS),
        constants=(
            *_per_configuration(386, 5, "F_1_Rk", "30", "40", "50", "60"),
            *_per_configuration(504, 15, "F_234_Rk", "15", "52", "65", "70"),
            *_per_configuration(514, 19, "F_235_Rk", "10", "28", "44", "50"),
        ),
    ),
    TextRecipe(
        name="B-slip",
        title="Slip moduli",
        keys=("product", "configuration", "direction"),
        conditions=(
            "The shear angles are H-H and H-B.",
            "For the CLT Systemwinkel, K_ser is its characteristic capacity divided by the length u.",
        ),
        constants=(
            _figure(568, "K_ser", "5", "kN/mm", product="shear-angle", direction="F1"),
            _figure(570, "K_ser", "15", "kN/mm", product="shear-angle", direction="F23"),
            _figure(572, "K_ser", "10", "kN/mm", product="shear-angle", direction="F4"),
            _figure(576, "u", "6", "mm", product="systemwinkel", direction="F1"),
            _figure(578, "u", "2", "mm", product="systemwinkel", direction="F23"),
            _figure(580, "u", "2,5", "mm", product="systemwinkel", direction="F4"),
            _figure(582, "u", "2,5", "mm", product="systemwinkel", direction="F5"),
            *_slip_moduli(586, "1", "6", "2,5", "5"),
            *_slip_moduli(588, "2", "10", "10", "2,5"),
            *_slip_moduli(590, "3", "20", "18", "10"),
            *_slip_moduli(592, "4", "20", "18", "10"),
        ),
    ),
)
