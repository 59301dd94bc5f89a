#!/usr/bin/env python3
"""Compares bddfta with SCRAM on one model: probabilities, minimal cut sets and importance."""

import json
import math
import subprocess
import sys
from typing import Any
from xml.etree import ElementTree

MEASURES = {"birnbaum": "MIF", "criticality": "CIF", "diagnosis": "DIF", "raw": "RAW", "rrw": "RRW"}
MOST_LISTED = 100_000


def run(*command: str) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def expect_close(ours: float, theirs: str, what: str) -> None:
    """SCRAM prints six digits."""
    is_close = math.isclose(ours, float(theirs), rel_tol=2e-5, abs_tol=1e-14)
    assert is_close, f"{what}: {ours}, not {theirs}"


def name_of(event: ElementTree.Element) -> str:
    if event.tag != "ccf-event":
        return event.attrib["name"]
    return "[" + " ".join(member.attrib["name"] for member in event) + "]"


def compare_cut_sets(top: dict[str, Any], products: ElementTree.Element) -> None:
    expect_close(top["probability"], products.attrib["probability"], top["top"])
    assert top["cut_sets"] == products.attrib["products"], top["cut_sets"]
    theirs = {frozenset(map(name_of, product)) for product in products}
    assert {frozenset(cut_set["events"]) for cut_set in top["most_probable"]} == theirs
    if "distribution" in products.attrib:
        assert top["cut_sets_by_order"][1:] == products.attrib["distribution"].split()


def compare_importance(top: dict[str, Any], importance: ElementTree.Element) -> None:
    rows = {row["event"]: row for row in top["importance"]}
    for event in importance:
        for ours, theirs in MEASURES.items():
            value = rows[name_of(event)][ours]
            if value is None:  # An infinite worth, for which SCRAM prints 0 or rounding noise.
                assert ours == "rrw" and not 1 <= abs(float(event.attrib[theirs])) < 1e9
            else:
                expect_close(value, event.attrib[theirs], f"{ours} of {name_of(event)}")


def main(files: list[str]) -> None:
    report = ElementTree.fromstring(run("scram", "--importance", "1", "--ccf", "1", *files))
    output = run("bddfta", "--json", "--cut-sets", "--importance", f"--list={MOST_LISTED}", *files)
    tops = {top["top"]: top for top in json.loads(output)["tops"]}
    for results in report.iter("results"):  # The sequences of event trees are not compared.
        results[:] = [item for item in results if "initiating-event" not in item.attrib]
    assert set(tops) == {item.attrib["name"] for item in report.iter("sum-of-products")}
    for products in report.iter("sum-of-products"):
        compare_cut_sets(tops[products.attrib["name"]], products)
    for importance in report.findall("results/importance"):
        compare_importance(tops[importance.attrib["name"]], importance)


if __name__ == "__main__":
    main(sys.argv[1:])
