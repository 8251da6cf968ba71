import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sbml_relu as sr
from tests.support import XNOR, antimony

ROWS = np.array([[0, 0], [0, 1], [1, 0], [1, 1], [-2.5, 0.25], [0.75, 0.75]])
ANSWERS = [1, 0, 0, 1, 5.5, 0]
OSCILLATOR = "A => 2 A; A | A + B => 2 B; A*B | B => ; B | A = 2; B = 1"


@pytest.fixture(scope="module")
def xnor():
    return sr.compile_network(sr.read_onnx(XNOR), stoichiometry="bimolecular")


@pytest.mark.parametrize("engine", ["roadrunner", "copasi"])
@pytest.mark.parametrize("law", ["mass-action", "michaelis-menten", "hill"])
def test_any_law_and_rates_give_the_answer(engine, law, xnor):
    assert sr.run(xnor.with_kinetics(law, seed=1), ROWS, engine).outputs.ravel() == pytest.approx(
        ANSWERS, abs=1e-4
    )


@pytest.mark.parametrize("engine", ["roadrunner", "copasi"])
@pytest.mark.parametrize("text", ["A => B; 1e-13*A | A = 1", "A => B; 1e-13*A | A => B; 1e-14*A | A = 1"])
def test_a_slow_reaction_is_not_taken_for_a_settled_one(engine, text, tmp_path):
    assert sr.run(antimony(tmp_path, text), [1, 0], engine).outputs[0] == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("engine", ["roadrunner", "copasi"])
@pytest.mark.parametrize("text", [OSCILLATOR, " => A; 1 | A => A + B; 0*A", "A => B; 1e-90*A | A = 1"])
def test_not_settling_is_an_error(engine, text, tmp_path):
    with pytest.raises(sr.NotSettledError, match="Row 1"):
        sr.run(antimony(tmp_path, text), [2, 1], engine)


def test_course_and_its_times():
    course = sr.simulate(sr.compile_formulas("2*a").crn, [3])
    assert course.outputs[0, :, 0] == pytest.approx(6 * (1 - np.exp(-course.times)), abs=1e-6)
    assert course.time_to_reach(0.9)[0] == pytest.approx(np.log(10), rel=0.1)
    assert course.time_to_reach(0.99)[0] == pytest.approx(np.log(100), rel=0.1)
    assert list(course.to_pandas(rails=True)) == ["time", "y_0", "y_0_pos", "y_0_neg"]


def test_time_after_which_the_class_stays():
    interface = sr.Interface(("a",), ("score",), classes=("no", "yes"), scores=(0,))
    crn = sr.compile_network(sr.Network.from_layers([[[2]]], [[-1]], interface))
    assert sr.simulate(crn, [1]).decision == ("yes", pytest.approx(np.log(2), rel=0.1))
    sr.run(crn, [[1], [0]]).write_csv(stream := io.StringIO())
    assert stream.getvalue().split() == ["score,class", "1.0,yes", "-1.0,no"]


@pytest.mark.parametrize("engine", ["roadrunner", "copasi"])
def test_random_rates_take_different_ways_to_one_end(engine, xnor):
    course = sr.simulate(xnor, [1, 1], engine, runs=5)
    assert np.ptp(course.outputs, axis=0).max() > 0.5
    assert course.outputs[:, -1, 0] == pytest.approx([1] * 5, abs=1e-5)


def test_an_oscillator_is_shown_but_not_called_settled(tmp_path):
    course = sr.simulate(antimony(tmp_path, OSCILLATOR))
    assert (course.settled, course.equilibrium, course.times[-1]) == (False, None, 100)
    prey, predators = course.outputs[0].T
    assert np.ptp(prey - np.log(prey) + predators - np.log(predators)) < 1e-5


def test_gillespie_ends_in_the_same_counts_for_every_seed(xnor):
    results = [
        sr.run(xnor, [[0.03, 0.09], [1, 1]], "gillespie", molecules=100, seed=seed) for seed in range(5)
    ]
    assert len({result.outputs.tobytes() for result in results}) == 1
    # An odd molecule is left over in each of the two halvings: 4 x 2 x 1/2 of a molecule in 100.
    assert results[0].deviation == pytest.approx(0.04)
    course = sr.simulate(xnor, [1, 1], "gillespie", runs=3, molecules=100)
    assert np.ptp(course.outputs, axis=0).max() > 0
    assert course.outputs[:, -1, 0] == pytest.approx([1] * 3)


def test_gillespie_propensity_of_two_molecules():
    crn = sr.parse_crn("2 A -> B [k = 1]; A @i 2")
    assert sr.run(crn, [3, 0], "gillespie", molecules=1).outputs.tolist() == [[1, 1]]
    course = sr.simulate(crn, engine="gillespie", molecules=1, runs=300, duration=0.5)
    assert course.outputs[:, -1, 1].mean() == pytest.approx(1 - np.exp(-2 * 0.5), abs=0.08)


def test_gillespie_refusals(xnor):
    with pytest.raises(sr.InputError, match='stoichiometry="bimolecular"'):
        sr.run(sr.compile_network(sr.read_onnx(XNOR)), [1, 1], "gillespie")
    with pytest.raises(sr.InputError, match="fewer `molecules`"):
        sr.run(xnor, [1, 1], "gillespie", molecules=1e12)


def test_gillespie_stops_a_model_that_grows_for_ever(monkeypatch):
    monkeypatch.setattr("sbml_relu.support.limits.STOCHASTIC_WORK", 10**7)
    with pytest.raises(sr.NotSettledError, match="limit"):
        sr.run(sr.parse_crn("A -> 2 A"), [1], "gillespie")


def test_processes_and_threads(xnor):
    assert sr.run(xnor, ROWS, "roadrunner", jobs=2).outputs.ravel() == pytest.approx(ANSWERS, abs=1e-5)
    with ThreadPoolExecutor(3) as pool:
        for engine in ("roadrunner", "copasi"):
            assert sr.run(xnor, ROWS, engine, executor=pool).outputs.ravel() == pytest.approx(
                ANSWERS, abs=1e-5
            )


def test_a_local_dask_cluster(xnor):
    from distributed import Client, LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        results = sr.run(xnor, ROWS, "roadrunner", executor=client.get_executor())
    assert results.to_pandas()["xnor"].tolist() == pytest.approx(ANSWERS, abs=1e-5)


@pytest.mark.parametrize("engine", ["roadrunner", "copasi"])
def test_the_first_run_starts_from_its_input(engine, tmp_path):
    course = sr.simulate(sr.compile_formulas("2*a").crn, [3], engine, duration=1)
    assert course.outputs[0, -1, 0] == pytest.approx(6 * (1 - np.exp(-1)))
    course = sr.simulate(antimony(tmp_path, "A => B; A | A = 2*c; c = 4"), [3, 1], engine, duration=1)
    assert course.outputs[0, -1] == pytest.approx([3 / np.e, 4 - 3 / np.e])
