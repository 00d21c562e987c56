"""Where each post base's names, sizes and materials stand in the transcription."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    """The numbers are first lines of blocks. A section number that is used twice has a suffix: `D24-pj`."""

    name: str
    products: str
    names: int
    sizes: tuple[int, ...]
    materials: int
    size_header_rows: int = 3

    @property
    def number(self) -> str:
        return self.name.partition("-")[0]

    def table(self, part: str) -> str:
        """`D24-1-pj` for part 1 of `D24-pj`."""
        return f"{self.number}-{part}{self.name.removeprefix(self.number)}"


POST_BASES = (
    Section("D1", "ABE", 714, (723,), 732, size_header_rows=2),
    Section("D2", "ABW", 759, (770,), 781),
    Section("D3", "APB100/150", 809, (819,), 827),
    Section("D4", "APB7090/100", 844, (853,), 861),
    Section("D5", "APR110/150", 880, (890,), 898),
    Section("D6", "CMR and CMS", 915, (925,), 934),
    Section("D7", "CPB and CPS", 986, (996,), 1004, size_header_rows=2),
    Section("D8", "CPT", 1031, (1041,), 1051),
    Section("D9", "FPB", 1080, (1089,), 1099, size_header_rows=2),
    Section("D10", "PB3B and PB3C", 1122, (1132,), 1141),
    Section("D11", "PBH", 1158, (1168,), 1177),
    Section("D12", "PBLR", 1197, (1206,), 1214),
    Section("D13", "PBP60/50", 1231, (1240,), 1248),
    Section("D14", "PBS", 1265, (1274,), 1284),
    Section("D15", "PGS", 1308, (1317,), 1328),
    Section("D16", "PI", 1360, (1369,), 1377),
    Section("D17", "PIBA", 1405, (1414,), 1422),
    Section("D18", "PIL", 1444, (1453,), 1460, size_header_rows=2),
    Section("D19", "PIS and PISB", 1485, (1498,), 1510),
    Section("D24-pj", "PJPS, PJPB, PJIS and PJIB", 1537, (1550,), 1561),
    Section("D20", "PL", 1594, (1603,), 1616),
    Section("D21", "PLPP180", 1644, (1653,), 1661),
    Section("D22", "PLS and PLB", 1674, (1684,), 1699),
    Section("D23", "PP and PPL", 1723, (1733,), 1741, size_header_rows=2),
    Section("D24-ppa", "PPA and PBL", 1762, (1772,), 1783),
    Section("D25", "PPB and PPS80", 1800, (1813,), 1824),
    Section("D26", "PPD", 1842, (1852, 1871), 1883),
    Section("D27", "PPMINI", 1929, (1938,), 1948),
    Section("D28", "PPR", 1964, (1973,), 1981),
    Section("D29", "PPRB", 2000, (2009,), 2017),
    Section("D30", "PPRC", 2036, (2045,), 2053),
    Section("D31", "PPRIX", 2070, (2079,), 2087),
    Section("D32", "PPS and PPSDT", 2105, (2115,), 2128),
    Section("D33", "PPSP", 2161, (2170,), 2180, size_header_rows=2),
    Section("D34", "PPSR320", 2199, (2208,), 2216),
    Section("D35", "PPUP", 2235, (2244,), 2253),
    Section("D36", "PU", 2272, (2283,), 2296),
    Section("D37", "PUA", 2318, (2327,), 2352),
    Section("D38", "PVD, PVDB, PVI and PVIB", 2374, (2391,), 2404),
    Section("D39", "TPB", 2454, (2463,), 2471),
    Section("D40", "PP18", 2500, (2512,), 2522, size_header_rows=2),
    Section("D41", "PLO1", 2542, (2554,), 2561, size_header_rows=2),
    Section("D42", "PBW", 2603, (2618,), 2628, size_header_rows=2),
)
