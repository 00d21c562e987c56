import sys

import pytest
from running import etaref

import etaref as api

ONLY = {"only": "en1995:8.30", "where": "expects=value"}
CASES = api.cases(**ONLY)
PROGRAM = """
import json, os, sys, time
def say(reply):
    print(json.dumps(reply), flush=True)
{before}
for line in {lines}:
    case = json.loads(line)
    reply = dict(id=case["id"], value=0.3 * case["inputs"]["f_u_k"] * case["inputs"]["d"] ** 2.6)
    if case["id"] == "{victim}":
        {trouble}
    say(reply)
{after}
"""


def judged(tmp_path, trouble="pass", before="", lines="sys.stdin", after="", timeout=20):
    path = tmp_path / "calculator.py"
    path.write_text(PROGRAM.format(trouble=trouble, before=before, lines=lines, after=after, victim=CASES[1].id))
    return api.check(command=[sys.executable, "-S", str(path)], timeout=timeout, **ONLY)


@pytest.mark.parametrize(
    ("trouble", "outcome", "note"),
    [
        ("time.sleep(600)", "error", "no answer within 1 s"),
        ("1 / 0", "error", "ZeroDivisionError"),
        ("os._exit(3)", "error", "code 3"),
        ("while True: sys.stdout.write('x' * 99999)", "error", ""),
        ("while True: print('working')", "error", ""),
        ("reply['value'] = float('nan')", "error", "not a usable number"),
        ("reply['value'] = None", "error", "exactly one of"),
        ("reply['value'] = True", "error", "not a usable number"),
        ('print(\'{"id": "%s", "value": nan}\' % case[\'id\']); continue', "error", "not JSON"),
        ("say(reply)", "error", "twice"),
        ("continue", "missing", ""),
        ("sys.exit()", "missing", ""),
    ],
)
def test_trouble_costs_one_case(tmp_path, trouble, outcome, note):
    verdict = judged(tmp_path, trouble, timeout=1 if "sleep" in trouble or "working" in trouble else 20)
    (failure,) = verdict.failures
    assert (failure.case, failure.outcome, note in failure.note) == (CASES[1], outcome, True)
    assert (verdict.counts["pass"], verdict.exit_code) == (len(CASES) - 1, 1)


@pytest.mark.parametrize(
    "habit",
    [
        {"before": "print('Welcome \\x1b[2J {'); sys.stdout.buffer.write(b'\\xff> ')"},
        {"before": "sys.stderr.write('log' * 10**6)"},
        {"lines": "reversed(sys.stdin.readlines())"},
        {"lines": "[sys.stdin.readline()]"},
        {"trouble": "print(line)"},
        {"after": "time.sleep(600)"},
    ],
)
def test_harmless_habits_cost_nothing(tmp_path, habit):
    verdict = judged(tmp_path, **habit)
    assert verdict.counts["pass"] == len(CASES)
    assert "\x1b" not in "".join(verdict.notes)


def test_a_crash_that_loses_buffered_answers_is_blamed_on_the_right_case(tmp_path):
    verdict = judged(
        tmp_path, "os._exit(1)", before="kept = []; say = kept.append", after="for r in kept: print(json.dumps(r))"
    )
    assert [each.case for each in verdict.failures] == [CASES[1]]


@pytest.mark.parametrize(
    ("way", "cause"),
    [
        (("--command", "no-such-calculator-anywhere"), "cannot be started"),
        (("--command", f'"{sys.executable}" -S -c "1/0"'), "ZeroDivisionError"),
        (("--python", "no_such_module:f"), "ModuleNotFoundError"),
        (("--python", "json"), "MODULE:FUNCTION"),
    ],
)
def test_a_calculator_that_never_works_is_unusable(way, cause):
    run = etaref("check", *way, "--only", "en1995:8.6")
    assert (run.code, cause in run.err) == (2, True)
