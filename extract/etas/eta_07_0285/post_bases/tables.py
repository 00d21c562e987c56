"""The capacity tables of sections D1 to D42."""

from etaref.extract.etas.eta_07_0285.post_bases import repairs
from etaref.extract.etas.eta_07_0285.post_bases.layout import capacities

_C12 = "The table names concrete C12/16."
_C20 = "The table holds for concrete C20/25."
_UPSIDE_DOWN = "The post base may also stand upside down."
_NAILS = "CN3.7 is a connector nail 3.7x50, and S4 a smooth nail 4.0x90."
_DOWELS = "The dowels have a tensile strength of at least 340 N/mm²."
_ANCHORS = "For uplift and horizontal load, the anchors have at least the capacity in table {}-anchors."
_ANCHOR_COLUMNS = (3, 4)

CAPACITIES = (
    capacities(
        "D1-3",
        "ABE",
        739,
        header_rows=4,
        keys=("fastener", "load_duration"),
        conditions=(_NAILS, "ARS3.1 is a ring shank nail 3.1x35, and S3.75 a smooth nail 3.75x75."),
        repair=repairs.abe,
    ),
    capacities("D2-4", "ABW", 794),
    capacities("D3-3", "APB100/150", 836),
    capacities("D4-3", "APB7090/100", 869, keys=("grain",), repair=repairs.phantom_columns(7)),
    capacities("D5-3", "APR110/150", 907),
    capacities(
        "D6-3",
        "CMR and CMS",
        941,
        keys=("timber_size",),
        conditions=(_C12, "The post base is embedded to the depth E."),
    ),
    capacities(
        "D7-3",
        "CPB and CPS",
        1014,
        header_rows=4,
        keys=("reversing", "f"),
        conditions=("A reversing load is one that may both press and lift.", "The post has a Ø40 hole for the thread."),
        repair=repairs.cpb_and_cps,
        unmerged=(1, 2),
    ),
    capacities("D8-3", "CPT", 1061),
    capacities("D9-3", "FPB", 1107, conditions=(_UPSIDE_DOWN,), repair=repairs.fpb),
    capacities("D10-3", "PB3B and PB3C", 1147, conditions=(_C20,), unmerged=_ANCHOR_COLUMNS),
    capacities("D11-3", "PBH", 1184, keys=("timber_size",), conditions=(_C12,)),
    capacities("D12-3", "PBLR", 1223, repair=repairs.pblr),
    capacities("D13-3", "PBP60/50", 1255, keys=("n_bases",), repair=repairs.pbp),
    capacities("D14-3", "PBS", 1291, keys=("fastener",), conditions=(_NAILS,)),
    capacities("D15-3", "PGS", 1337, keys=("fastener",), repair=repairs.pgs),
    capacities("D16-3", "PI", 1385, header_rows=4, keys=("fastener", "concrete")),
    capacities("D17-3", "PIBA", 1432, conditions=("The post is at least 120 by 120 mm.",)),
    capacities("D18-3", "PIL", 1468, keys=("fastener",), repair=repairs.pil),
    capacities("D19-3", "PIS and PISB", 1518, keys=("fastener",), conditions=(_C12,), repair=repairs.pis),
    capacities(
        "D24-3-pj",
        "PJPS, PJPB, PJIS and PJIB",
        1569,
        header_rows=4,
        keys=("fastener", "gap"),
        conditions=(_C12,),
        repair=repairs.pj,
        unmerged=_ANCHOR_COLUMNS,
    ),
    capacities("D20-3", "PL", 1626, header_rows=4),
    capacities(
        "D22-3",
        "PLS and PLB",
        1707,
        header_rows=4,
        keys=("grain",),
        # A pair of models shares two lines of fasteners, so neither line belongs to the model beside it.
        fasteners=False,
        conditions=("Sizes /65 and /90 list 3 CNA4.0x40 and 2 CSA5.0x35; the others 2 CNA4.0x40 and 1 screw 8x60.",),
    ),
    capacities(
        "D23-3",
        "PP and PPL",
        1749,
        header_rows=4,
        conditions=("The table holds for screws with an axial capacity of 2.7 kN at 45 degrees.",),
        repair=repairs.pp,
    ),
    capacities(
        "D24-3-ppa", "PPA and PBL", 1791, header_rows=2, conditions=(_UPSIDE_DOWN,), repair=repairs.phantom_columns(2)
    ),
    capacities(
        "D25-3", "PPB and PPS80", 1832, header_rows=4, keys=("concrete",), repair=repairs.ppb, unmerged=_ANCHOR_COLUMNS
    ),
    capacities("D26-3", "PPD", 1891, 1912, header_rows=4, keys=("concrete",), repair=repairs.ppd),
    capacities("D27-3", "PPMINI", 1956, header_rows=2, keys=("grain",)),
    capacities("D28-3", "PPR", 1990, conditions=(_UPSIDE_DOWN,)),
    capacities("D29-3", "PPRB", 2026, conditions=(_UPSIDE_DOWN,), repair=repairs.pprb),
    capacities("D30-3", "PPRC", 2062),
    capacities("D31-3", "PPRIX", 2095, conditions=(_UPSIDE_DOWN,)),
    capacities("D32-3", "PPS and PPSDT", 2135, conditions=(_ANCHORS.format("D32"),)),
    capacities("D33-3", "PPSP", 2188, conditions=(_C20,)),
    capacities("D34-3", "PPSR320", 2226, keys=("fastener",)),
    capacities("D35-3", "PPUP", 2261, conditions=(_ANCHORS.format("D35"),)),
    capacities("D36-3", "PU", 2303),
    capacities("D37-3", "PUA", 2359),
    capacities(
        "D38-3",
        "PVD, PVDB, PVI and PVIB",
        2412,
        keys=("timber_size",),
        conditions=("On PVDB and PVIB, a horizontal load acts along the longer side of the bottom plate.",),
    ),
    capacities(
        "D39-3",
        "TPB",
        2478,
        keys=("fastener",),
        conditions=("The post is at least 60 by 60 mm.", "The two anchors stand in opposite corners."),
    ),
    capacities("D40-3", "PP18", 2530, conditions=("PP18/24S is embedded at least 120 mm.",), unmerged=_ANCHOR_COLUMNS),
    capacities("D41-3", "PLO1 in configuration 1", 2573, keys=("fastener",), conditions=(_DOWELS,)),
    capacities(
        "D41-4",
        "PLO1 in configuration 2",
        2588,
        keys=("fastener", "position"),
        conditions=(
            _DOWELS,
            "In the external position, tension across the grain needs its own check.",
            "The two lateral loads F_3 have a limit on their sum, too.",
        ),
    ),
)
