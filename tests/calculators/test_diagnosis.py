"""The faulty calculators here are written out, and share no code with the catalogue."""

import random
from math import cos, radians, sin, sqrt

import pytest

import etaref as api


def dowel(formula, inputs, cap=480, angle=radians, limit=1, exponent=2.6, mean=1, alpha=None, out=lambda x: x):
    material, rho_k, given_alpha, f_u, t_s = inputs.values()
    a = angle(given_alpha if alpha is None else alpha)
    k_90 = (1.35 if material == "softwood" else 1.30) + 0.12
    f_h = 0.082 * min(mean * rho_k, cap) * 0.92 / (k_90 * sin(a) ** 2 + cos(a) ** 2)
    f_h = 32 * 0.88 if material == "clt" else f_h
    moment = 0.3 * f_u * 8**exponent
    return out(4.6 * sqrt(moment * f_h * 8) * min(t_s / (2.3 * sqrt(moment / (2 * f_h))), limit))


def diagnoses(only="ETA-26/0028:B.1.1", calculator=dowel, **fault):
    return api.check(lambda *case: calculator(*case, **fault), only=only, where="expects=value").diagnoses


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"out": lambda x: x / 1000}, "looks like kN; pass --unit kN"),
        ({"out": lambda x: round(x / 1000, 2)}, "looks like kN; pass --unit kN"),
        ({"out": lambda x: round(x, -2)}, "rounds to 100 N"),
        ({"out": lambda x: x / 2}, "half the value"),
        ({"cap": 9999}, "does not cap rho_k at 480"),
        ({"cap": 9999, "out": round}, "does not cap rho_k at 480"),
        ({"cap": 9999, "out": lambda x: x / 1000}, "pass --unit kN; it also does not cap rho_k"),
        ({"limit": 9999}, "does not limit k_ts"),
        ({"angle": float}, "as if they were radians"),
        ({"exponent": 3}, "exponent 3 in place of 2.6"),
        ({"mean": 1.2}, "mean density"),
        ({"alpha": 0}, "ignores alpha"),
    ],
)
def test_a_fault_is_named(fault, message):
    (diagnosis,) = diagnoses(**fault)
    assert message in diagnosis.message


@pytest.mark.parametrize(("pick", "fault"), [(max, "min for max"), (lambda n, reduced: reduced, "dropped mode")])
def test_a_wrong_decision_is_named(pick, fault):
    def bolts(formula, inputs):
        return pick(inputs["n"], inputs["n"] ** 0.9 * (inputs["a_1"] / 13 / inputs["d"]) ** 0.25)

    assert diagnoses("en1995:8.34", bolts)[0].fault == fault


def test_k_mod_twice_is_named():
    def design(formula, inputs):
        return inputs["k_mod"] ** 2 * inputs["R_k"] / inputs["gamma_M"]

    assert diagnoses("en1995:2.17", design)[0].fault == "k_mod twice"


def test_another_etas_k_dens_is_named():
    def factor(formula, inputs):
        return min((inputs["rho_k"] / 350) ** 2, 1)

    assert "(rho_k / 350)^2" in diagnoses("ETA-07/0285:k_dens", factor)[0].message


def test_an_unknown_fault_gets_what_the_failures_share():
    def wrong_in_clt(formula, inputs):
        return dowel(formula, inputs) * (1.07 if inputs["material"] == "clt" else 1)

    (diagnosis,) = diagnoses(calculator=wrong_in_clt)
    assert diagnosis.fault is None
    assert "have material = clt, as do 0 of" in diagnosis.message
    assert "1.07 times" in diagnosis.message


@pytest.mark.parametrize("share", [0.03, 0.3, 1])
def test_noise_is_never_named(share):
    chance = random.Random(share)

    def noisy(formula, inputs):
        return api.calc(formula, **inputs).value * (chance.uniform(0.7, 1.3) if chance.random() < share else 1)

    found = diagnoses("en1995", noisy)
    assert found
    assert [each for each in found if each.fault] == []


def test_an_unchecked_range_is_named():
    verdict = api.check(lambda formula, inputs: abs(inputs["n"]) ** 0.9, only="en1995:8.41")
    assert [each.fault for each in verdict.diagnoses] == ["range unchecked"]
