import numpy as np
import pytest

import sbml_relu as sr
from tests.support import XNOR, command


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


def dense(inputs, hidden):
    random = np.random.default_rng(0)
    layers = [random.normal(size=(hidden, inputs)), random.normal(size=(2, hidden))]
    return sr.compile_network(sr.Network.from_layers(layers, [np.ones(hidden), [0, 0]]))


def test_the_overview_says_how_to_see_everything_and_no_text_then_covers_another():
    crn = dense(30, 4)
    assert "--full" in sr.draw(crn).get_suptitle()
    figure = sr.draw(crn, full=True)
    assert len(figure.axes[0].texts) == 2 * (72 + 64) + crn.reactants.nnz + crn.products.nnz
    assert {*crn.reactions, "x_29⁻", "M_3"} <= set(texts(figure))
    figure.draw_without_rendering()
    boxes = np.array([text.get_window_extent().get_points() for text in figure.axes[0].texts])
    assert ((boxes[:, None, 0] < boxes[:, 1]) & (boxes[:, None, 1] > boxes[:, 0])).all(axis=2).sum() == len(
        boxes
    )
    assert (boxes >= 0).all()
    assert (boxes <= figure.bbox.size).all()


def test_the_grid_puts_each_coefficient_at_its_species_and_reaction(tmp_path, capsys):
    (tmp_path / "m.crn").write_text("2 C -> 5 D; 3 A + E -> 7 C + E")
    marks = sr.draw(tmp_path / "m.crn", full=True).axes[0].texts
    rows = {mark.get_position()[1]: mark.get_text() for mark in marks if mark.get_text().isalpha()}
    columns = {mark.get_position()[0]: mark.get_text() for mark in marks if mark.get_rotation()}
    cells = {
        (columns[x], rows[y], mark.get_text())
        for mark in marks
        for x, y in [mark.get_position()]
        if x in columns and y in rows
    }
    first = {("r_0", "C", "\u22122"), ("r_0", "D", "5")}
    assert cells == first | {("r_1", "A", "\u22123"), ("r_1", "E", "1→1"), ("r_1", "C", "7")}
    assert (
        command(capsys, "sbml-relu", "draw", tmp_path / "m.crn", "--full", "-o", tmp_path / "m.svg")[0] == 0
    )
    assert "Each column is a reaction" in (tmp_path / "m.svg").read_text()


def test_the_grid_states_its_limit():
    crn = dense(120, 2)
    assert "Too large" in sr.draw(crn).get_suptitle()
    with pytest.raises(sr.InputError, match=r"242 reactions.*at most 400, 200 and 10,000"):
        sr.draw(crn, full=True)


def test_unknown_picture_format(tmp_path):
    with pytest.raises(sr.InputError, match=r"\.png"):
        sr.draw(sr.parse_crn("A -> B"), tmp_path / "graph.doc")
