"""Made-up catalogue tables of products that the dataset does not have, with plateaus and changes of mode."""

import math
import random

from etaref.extract.grid import Grid


def catalogue(chance: random.Random) -> tuple[Grid, int]:
    """A table without errors, and the index of its first column of values."""
    rows, first = chance.choice([_screws, _dowels, _hangers, _long_anchors])(chance, _rounding(chance))
    return Grid(tuple(map(tuple, rows)), tuple(range(1, len(rows) + 1)), "row"), first


def _rounding(chance):
    style, sign = chance.choice(["three digits", 1, 2]), chance.choice(".,")

    def printed(value):
        places = max(0, 2 - math.floor(math.log10(value))) if style == "three digits" else style
        return f"{value:.{places}f}".replace(".", sign)

    return printed


def _screws(chance, printed):
    """Withdrawal rises with the length until the steel governs. A blank key is that of the row above."""
    f_ax, steel, densities = chance.uniform(10, 14), chance.uniform(0.2, 0.35), (350, 385, 420, 480)
    rows = [["d [mm]", "l_ef [mm]", *(f"F_ax,Rk [kN] at {rho} kg/m³" for rho in densities)]]
    for d in chance.sample([6, 8, 10, 12], chance.randint(1, 3)):
        for n, length in enumerate(range(60, 60 + 25 * chance.randint(6, 11), 25)):
            values = (min(f_ax * d * length * (rho / 350) ** 0.8 / 1000, steel * d * d) for rho in densities)
            rows.append(["" if n else str(d), str(length), *map(printed, values)])
    return rows, 2


def _dowels(chance, printed):
    """The least of Johansen's three modes for a thick steel plate."""
    rho, diameters = chance.choice([350, 385, 420]), (8, 10, 12, 16, 20, 24)[: chance.randint(4, 6)]
    rows = [["t [mm]", *(f"Ø{d}" for d in diameters)]]
    for t in range(30, 30 + 10 * chance.randint(8, 14), 10):
        rows.append([str(t)])
        for d in diameters:
            f_h, m_y = 0.082 * (1 - 0.01 * d) * rho, 0.3 * 360 * d**2.6
            one_hinge = f_h * t * d * (math.sqrt(2 + 4 * m_y / (f_h * d * t * t)) - 1)
            rows[-1].append(printed(min(f_h * t * d, one_hinge, 2.3 * math.sqrt(m_y * f_h * d)) / 500))
    return rows, 1


def _hangers(chance, printed):
    """Characteristic and design values, beside a capacity from tests that follows no rule."""
    rows = [["Type", "Height [mm]", "Nails", "R_1,k [kN]", "R_1,d [kN]", "R_2,k [kN]", "R_2,d [kN]"]]
    per_nail, nails = chance.uniform(1.2, 2.2), 6
    for n in range(chance.randint(6, 14)):
        nails += chance.choice([2, 2, 4])
        down, side = per_nail * nails**0.9, chance.uniform(4, 9)
        values = (down, down * 0.8 / 1.3, side, side * 0.8 / 1.3)
        rows.append([f"JH{100 + 20 * n}", str(100 + 20 * n), str(nails), *map(printed, values)])
    return rows, 3


def _long_anchors(chance, printed):
    """A row per value, in no order."""
    k, steel = chance.uniform(7, 11), chance.uniform(0.25, 0.5)
    body = [
        [f"M{d}", f"C{f}/{cube}", str(h), printed(min(k * f**0.5 * h**1.5 * (d / 12) ** 0.2 / 1000, steel * d * d))]
        for d in (10, 12, 16)
        for f, cube in ((20, 25), (25, 30), (30, 37), (40, 50))
        for h in range(50, 50 + 15 * 6, 15)
    ]
    chance.shuffle(body)
    return [["Size", "Concrete", "h_ef [mm]", "N_Rk [kN]"], *body], 3
