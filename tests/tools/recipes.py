"""The manual's recipe for each tool. Each takes a file, a duration and ids, and gives their end values.

`python recipes.py JOBS` runs a JSON list of [recipe, file, duration, ids] and prints the results. It runs in
the tool's own environment, with no code of sbml-relu.
"""

import importlib
import json
import math
import os
import runpy
import sys
import tempfile
from pathlib import Path


def gillespy2_ode(file, duration, ids, solver="ODESolver"):
    import gillespy2

    model, errors = gillespy2.import_SBML(file)
    assert not errors, errors
    model.timespan(gillespy2.TimeSpan([0, duration / 2, duration]))
    options = {"integrator_options": {"nsteps": 100_000}} if solver == "ODESolver" else {"seed": 1}
    result = model.run(solver=getattr(gillespy2, solver)(model=model), **options)
    return [result[name][-1] for name in ids]


def gillespy2_ssa(file, duration, ids):
    return gillespy2_ode(file, duration, ids, "NumPySSASolver")


def gillespy2_import(file, duration, ids):
    import gillespy2

    model, _ = gillespy2.import_SBML(file)
    return [model.get_parameter(name).value for name in ids]


def bioscrape(file, duration, ids):
    import numpy as np
    from bioscrape.simulator import py_simulate_model
    from bioscrape.types import Model

    result = py_simulate_model(np.linspace(0, duration, 101), Model=Model(sbml_filename=file))
    return [result[name].iloc[-1] for name in ids]


def sbmltoodepy(file, duration, ids):
    import sbmltoodepy

    sbmltoodepy.ParseAndCreateModel(file, outputFilePath="generated.py", className="Model")
    model = runpy.run_path("generated.py")["Model"]()
    model.RunSimulation(duration)
    return [model.p[name].value for name in ids]


def myokit(file, duration, ids):
    import myokit.formats.python
    import myokit.formats.sbml
    from scipy.integrate import solve_ivp

    # myokit's own solver needs SUNDIALS and a compiler, so SciPy integrates myokit's equations.
    model = myokit.formats.sbml.SBMLImporter().model(file)
    states, start = list(model.states()), model.initial_values(as_floats=True)
    writer = myokit.formats.python.PythonExpressionWriter()
    writer.set_lhs_function(lambda name: f"state[{states.index(name.var())}]")
    slopes = ", ".join(writer.ex(state.rhs().clone(expand=True, retain=states)) for state in states)
    course = solve_ivp(
        eval(f"lambda _, state: [{slopes}]", {"math": math}),
        (0, duration),
        start,
        "LSODA",
        rtol=1e-8,
        atol=1e-10,
    )
    for variable, value in zip(states, course.y[:, -1], strict=True):
        variable.set_initial_value(value)
    known = {variable.name(): variable for variable in model.variables()}
    return [known[name].eval() for name in ids]


def pysces(file, duration, ids):
    import pysces

    pysces.interface.convertSBML2PSC(Path(file).name, str(Path(file).parent), "model.psc", str(Path.cwd()))
    model = pysces.model("model.psc", str(Path.cwd()))
    model.doSim(end=duration, points=101)
    return [model.data_sim.getSimData(name)[-1, 1] for name in ids]


def amici(file, duration, ids):
    import amici
    import amici.sim.sundials as sundials

    name = f"generated_{Path(file).stem}"
    amici.SbmlImporter(file).sbml2amici(name, name, generate_sensitivity_code=False)
    model = amici.import_model_module(name, name).get_model()
    model.set_timepoints([duration])
    result = sundials.run_simulation(model, model.create_solver())
    return [result.by_id(own)[-1] for own in ids]


def _biosimulators(package, file, ids):
    from biosimulators_utils.combine.io import CombineArchiveReader
    from biosimulators_utils.combine.validation import validate
    from biosimulators_utils.config import get_config

    with tempfile.TemporaryDirectory() as folder:
        errors, _ = validate(CombineArchiveReader().run(file, folder), folder)
    assert not errors, errors
    config = get_config()
    config.COLLECT_COMBINE_ARCHIVE_RESULTS, config.VIZ_FORMATS = True, []
    results, log = importlib.import_module(package).exec_sedml_docs_in_combine_archive(
        file, "out", config=config
    )
    assert log.exception is None, log.exception
    (report,) = (document["report"] for document in results.values())
    return [report[f"settled_{name}_column"][-1] for name in ids]


def biosimulators_copasi(file, duration, ids):
    return _biosimulators("biosimulators_copasi", file, ids)


def biosimulators_tellurium(file, duration, ids):
    return _biosimulators("biosimulators_tellurium", file, ids)


if __name__ == "__main__":
    ends = []
    for recipe, *arguments in json.loads(sys.argv[1]):
        os.chdir(tempfile.mkdtemp(dir=Path(arguments[0]).parent))
        ends.append([float(value) for value in globals()[recipe](*arguments)])
    print("\nEND", json.dumps(ends))
