import numpy as np
import pytest

import sbml_relu as sr
from tests.support import XNOR


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts + figure.legends[0].texts]


def test_course_plot_shows_the_outputs_and_their_equilibria(tmp_path):
    course = sr.simulate(sr.compile_formulas("up = 2*a", "down = -a").crn, [3])
    panel, rails = course.plot(tmp_path / "c.png", rails=True).axes
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")
    assert (panel.get_xscale(), len(rails.lines)) == ("log", 4)
    assert [line.get_ydata()[0] for line in panel.lines if line.get_marker() == "<"] == [6, -3]
    assert [text.get_text() for text in panel.get_legend().texts][:3] == ["up", "down", "exact equilibrium"]
    assert panel.get_xlim()[0] < 0.01 < 10 < panel.get_xlim()[1]


def test_graph_marks_ports_and_competition():
    assert {"x[0]⁺", "xnor⁻", "M_2", "input", "output"} <= set(
        texts(sr.draw(sr.compile_network(sr.read_onnx(XNOR))))
    )
    assert "competing reaction" in texts(sr.draw(sr.parse_crn("A -> B; A <=> C")))
    assert "competing reaction" not in texts(sr.draw(sr.parse_crn("A -> B")))


def test_a_large_model_gets_an_overview():
    random = np.random.default_rng(0)
    network = sr.Network.from_layers(
        [random.normal(size=(30, 100)), random.normal(size=(2, 30))], [np.ones(30), [0, 0]]
    )
    assert {"200\ninput\nrails", "30\nreactions"} <= set(texts(sr.draw(sr.compile_network(network))))


def test_unknown_picture_format(tmp_path):
    with pytest.raises(sr.InputError, match=r"\.png"):
        sr.draw(sr.parse_crn("A -> B"), tmp_path / "graph.doc")
