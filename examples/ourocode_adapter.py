"""Asks ourocode 2.1.7, a library for the Eurocodes, the `en1995` cases. Run it with `tox -e ourocode`.

ourocode works out densities and strengths from the names of classes, whereas the cases give numbers. So the adapter
builds a joint and then overwrites those attributes. It holds no formula and no range check of its own.
"""

import forallpeople as si
from ourocode.eurocode.ec3.element_droit import Plat
from ourocode.eurocode.ec5.assemblage import Boulon, Pointe, Tirefond_inf_7, Tirefond_sup_6
from ourocode.eurocode.ec5.element_droit import Barre

DURATIONS = dict(zip(("permanent", "long", "medium", "short", "instantaneous"), Barre.LOAD_TIME, strict=True))
FASTENERS = {
    "round-nail": "Pointe circulaire lisse",
    "square-nail": "Pointe carrée lisse",
    "other-nail": "Autres pointes",
    "screw": "Tirefond",
    "bolt": "Boulon",
    "dowel": "Broche",
}
CLASSES = {"softwood": "C24", "solid": "C24", "glulam": "GL24h", "hardwood": "D30"}


def timber(name="C24", width=100, service_class=1):
    return Barre(width, 200, "Rectangulaire", classe=name, cs=service_class, effet_systeme=False)


def made_of(material):
    if material not in CLASSES:
        raise NotImplementedError
    return timber(CLASSES[material])


def plate(t):
    return Plat(t, 200, 200, "S235", 1)


def bolt(d=12, n=1, alpha=0, first=None, second=None, planes=1, kind=Boulon):
    members = {"beam_1": first or timber(), "beam_2": second or timber()}
    return kind(d, "4.6", n, alpha, alpha, **members, nfile=n, nCis=planes)


def nail(d, predrilled="yes", n=1, kind="round-nail"):
    members = {"beam_1": timber(width=40), "beam_2": timber(width=200)}
    return Pointe(d, 2 * d, 200, "6.8", n, 0, 0, FASTENERS[kind], predrilled == "yes", **members, nfile=n, nCis=1)


def screw(d=8, n=1, rho_k=350, rho_a=350, core=0.65):
    """Its head is strong enough never to govern."""
    kind, more = (Tirefond_sup_6, {}) if 1.1 * core * d > 6 else (Tirefond_inf_7, {"percage": True})
    members = {"beam_1": timber(width=40), "beam_2": timber(width=500)}
    joint = kind(d, core * d, d, 2 * d, 500, n, rho_a, 1e6, 1e6, **members, nfile=1, nCis=1, **more)
    joint.beam_2.rho_k = rho_k
    return joint


def lateral(inputs, second=None, planes=1):
    """The capacity of one shear plane."""

    class Declared(Boulon):
        MyRk = ("", inputs["M_y_Rk"] * si.N * si.mm)

    joint = bolt(inputs["d"], second=second, planes=planes, kind=Declared)
    joint.type_organe, joint.FaxRk = FASTENERS[inputs["fastener"]], si.Physical(inputs["F_ax_Rk"], si.N.dimensions, 1)
    joint.t1, joint.fh1k = inputs["t_1"] * si.mm, ("", inputs.get("f_h_k", inputs.get("f_h_1_k")) * si.MPa)
    if second is None:
        joint.t2, joint.fh2k = inputs["t_2"] * si.mm, ("", inputs["f_h_2_k"] * si.MPa)
    joint.FvRk(effet_corde=True)
    return joint.Fv_Rk[0].value


def nail_moment(shank, f_u, d):
    joint = nail(d, kind=f"{shank}-nail")
    joint.fu = f_u * si.MPa
    joint._caracteristique_min()
    return joint.MyRk[1].value * 1e3


def bolt_moment(f_u_k, d):
    joint = bolt(d)
    joint.fuk = f_u_k * si.MPa
    return joint.MyRk[1].value * 1e3


def embedment(joint, rho_k):
    joint.beam_1.rho_k = rho_k
    return joint._fhik()[0][1].value / 1e6


def screw_withdrawal(n, d, l_ef, rho_k, alpha):
    joint = screw(d, n, rho_k)
    parameter = joint.faxk(l_ef, "2")
    if parameter is None:
        raise ValueError("ourocode warns that the diameter is outside 8.7.2(4), and gives no value")
    return joint.Fax_Rk(parameter[1], l_ef, alpha)[1].value


def declared_withdrawal(n, f_ax_k, d, l_ef, rho_k, rho_a, alpha):
    # A thick core is what selects this equation.
    return screw(d, n, rho_k, rho_a, core=0.8).Fax_Rk(f_ax_k, l_ef, alpha)[1].value


def partial_factor(material):
    if material == "connection":
        return Boulon.GAMMA_M_ASS
    if material == "accidental":
        return timber().gamma_M_table["Accidentelles"]
    return made_of(material).gamma_M_table["Fondamentales"]


def spacing(distance, d, alpha):
    return bolt(d, alpha=alpha).pince["barre 1"][distance.replace("_", "")].value * 1e3


FORMULAS = {
    "k_mod": lambda load_duration, service_class: timber(service_class=service_class)._get_k_mod(
        DURATIONS[load_duration]
    ),
    "gamma_M": partial_factor,
    "rho_k": lambda **inputs: float(timber(inputs["timber"]).caract_meca["rhok"]),
    "spacing": spacing,
    "8.6": lambda **inputs: lateral(inputs),
    "8.7": lambda **inputs: lateral(inputs, planes=2),
    "8.9": lambda **inputs: lateral(inputs, plate(0.25 * inputs["d"])),
    "8.10": lambda **inputs: lateral(inputs, plate(1.25 * inputs["d"])),
    "8.11": lambda **inputs: lateral(inputs, plate(5), planes=2),
    "8.2.3": lambda **inputs: lateral(inputs, plate(inputs["t"])),
    "8.14": nail_moment,
    "8.15": lambda rho_k, d, predrilled: embedment(nail(d, predrilled), rho_k),
    "8.17": lambda n, a_1, d, predrilled: nail(d, predrilled, n).nef(a_1, a_1)[1],
    "8.30": bolt_moment,
    "8.31": lambda material, rho_k, d, alpha: embedment(bolt(d, alpha=alpha, first=made_of(material)), rho_k),
    "8.34": lambda n, a_1, d: bolt(d, n).nef(a_1, a_1)[1],
    "8.38": screw_withdrawal,
    "8.40a": declared_withdrawal,
    "8.41": lambda n: screw(n=n).nefTraction[1],
}


def answer(formula, inputs):
    name = formula.removeprefix("en1995@2014:")
    if name not in FORMULAS:
        raise NotImplementedError
    return FORMULAS[name](**inputs)
