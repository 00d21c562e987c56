"""ETA-26/0028, Hübscher SUPER TROUPER. Its tables have no numbers, so they are named by clause and content."""

from etaref.extract.etas.eta_26_0028 import tables
from etaref.extract.recipe import Recipe
from etaref.reference_tables.ids import Issue

RECIPE = Recipe(
    Issue("ETA-26/0028", "2026-03-11"),
    "Hübscher SUPER TROUPER connector",
    (
        tables.member_sizes(515, hole=23),
        tables.member_sizes(522, hole=26),
        tables.axial_on_rigid_support(537, hole=23),
        tables.lateral_on_rigid_support(558, "F2/3", "M10"),
        tables.lateral_on_rigid_support(593, "F2/3", "M12"),
        tables.lateral_on_rigid_support(627, "CLT", "M10"),
        tables.lateral_on_rigid_support(637, "CLT", "M12"),
        tables.lateral_on_rigid_support(647, "F4/5", "M10"),
        tables.lateral_on_rigid_support(682, "F4/5", "M12"),
        tables.axial_on_rigid_support(716, hole=26),
        tables.rod_bending(737, "M10"),
        tables.rod_bending(748, "M12"),
        tables.axial_on_timber(760, hole=23),
        tables.lateral_on_timber(790, "M10", in_clt=False),
        tables.lateral_on_timber(803, "M12", in_clt=False),
        tables.lateral_on_timber(816, "M10", in_clt=True),
        tables.lateral_on_timber(829, "M12", in_clt=True),
        tables.axial_on_timber(842, hole=26),
        tables.wide_hole_on_timber(873, "M10"),
        tables.wide_hole_on_timber(906, "M12"),
    ),
)
