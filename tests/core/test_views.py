"""Each type's notebook view shows its content."""

from xml.etree import ElementTree

import sbml_relu as sr
from tests.support import ROOT

IRIS, FLOWER = ROOT / "examples" / "iris.onnx", [6.7, 3.0, 5.2, 2.3]


def test_views_hold_the_content(tmp_path):
    summary = sr.onnx2sbml(IRIS, tmp_path / "m.xml")
    views = [
        (summary, ["8 unimolecular, 3 bimolecular"]),
        (sr.read_onnx(IRIS), ["3 ReLU units", "petal width", "virginica"]),
        (summary.crn, ["11 reactions", "r_10", "M_0 + I_0_neg →"]),
        (sr.run(summary.crn, FLOWER), ["setosa", "-4.60639", "class"]),
        (sr.simulate(summary.crn, FLOWER), ["Class: virginica", "time to 99 %"]),
        (sr.check(summary.crn), ["non-competitive", "proved"]),
        (sr.verify(IRIS, summary.crn), ["PROVED EQUAL"]),
    ]
    for shown, expected in views:
        text = " ".join(ElementTree.fromstring(f"<div>{shown._repr_html_()}</div>").itertext())
        assert [part for part in expected if part not in text] == []
