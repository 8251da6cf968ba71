import json
import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import onnx
import pytest

from tests.support import XNOR, antimony, command, random_onnx


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(XNOR, "xnor.onnx")
    (tmp_path / "rows.csv").write_text("sample,x_1,x_0\na,0,0\nb,1,0\n")


def test_the_main_job_and_the_commands_that_it_suggests(capsys, tmp_path):
    status, summary, _ = command(capsys, "onnx2sbml", "xnor.onnx")
    assert status == 0
    assert command(capsys, *summary.split("Next: ")[1].splitlines()[0].split())[0] == 0
    assert (tmp_path / "course.png").stat().st_size > 5000
    assert command(capsys, "sbml-relu", "run", "xnor.xml", "--inputs", "rows.csv")[:2] == (
        0,
        "xnor,sample\n1.0,a\n0.0,b\n",
    )
    status, text, _ = command(capsys, "sbml-relu", "verify", "xnor.onnx", "xnor.xml")
    assert (status, text[:27]) == (0, "PROVED EQUAL for all inputs")


def test_negative_values_and_json(capsys):
    arguments = ["--input", "-1,2", "--input-range", "-5:5,0:", "--json", "-o", "m.ant"]
    status, text, _ = command(capsys, "onnx2sbml", "xnor.onnx", *arguments)
    assert (status, json.loads(text)["reactions_by_order"]) == (0, {"1": 3, "2": 3})
    status, text, _ = command(capsys, "sbml-relu", "simulate", "m.ant", "--input", "-2.5,0.25", "-o", "-")
    assert float(text.split()[-1].split(",")[1]) == pytest.approx(5.5)
    assert command(capsys, "sbml-relu", "simulate", "m.ant", "--input", "0,-1")[0] == 2


def test_formulas_may_begin_with_a_minus(capsys, tmp_path):
    assert (
        command(capsys, "sbml-relu", "compile", "-h0 + 1", "-o", "m.xml", "-max(h0, o)", "--input", "-1,2")[0]
        == 0
    )
    (tmp_path / "rows.csv").write_text("O,H0\n5,3\n")
    assert command(capsys, "sbml-relu", "run", "m.xml", "--inputs", "rows.csv")[1].split()[1] == "-2.0,-5.0"


def test_check_goes_on_past_a_bad_file(capsys, tmp_path):
    competitive = antimony(tmp_path, "A => B; A | A => C; A")
    command(capsys, "onnx2sbml", "xnor.onnx")
    assert command(capsys, "sbml-relu", "check", "xnor.xml")[0] == 0
    assert command(capsys, "sbml-relu", "check", "xnor.xml", competitive)[0] == 1
    status, text, _ = command(capsys, "sbml-relu", "check", "missing.xml", competitive, "xnor.xml", "--json")
    missing, bad, good = map(json.loads, text.splitlines())
    assert (status, set(missing)) == (2, {"file", "error"})
    assert set(bad["findings"][0]) == {"code", "severity", "message", "species", "reactions"}
    assert (good["file"], good["non_competitive"], good["rate_independent"]) == ("xnor.xml", True, "proved")


def test_negative_verdicts_exit_with_1(capsys, tmp_path):
    command(capsys, "sbml-relu", "compile", "a + b", "-o", "m.xml")
    status, text, _ = command(capsys, "sbml-relu", "verify", "xnor.onnx", "m.xml", "--json")
    assert (status, json.loads(text)["equivalent"], len(json.loads(text)["witness"])) == (1, False, 2)
    (tmp_path / "rows.csv").write_text("A\n1\n")
    growing = antimony(tmp_path, " => A; 1")
    assert command(capsys, "sbml-relu", "run", growing, "--inputs", "rows.csv", "--engine", "roadrunner")[
        :2
    ] == (1, "")


def spoiled(how):
    model = onnx.load(XNOR)
    if how == "tanh":
        model.graph.node[1].op_type = "Tanh"
    if how == "nan":
        model.graph.initializer[0].CopyFrom(
            onnx.numpy_helper.from_array(np.full((2, 2), np.nan, np.float32), "W1")
        )
    whole = model.SerializeToString()
    return {"empty": b"", "truncated": whole[: len(whole) // 2], "text": b"a,b\n1,2\n"}.get(how, whole)


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("missing", "does not exist"),
        ("empty", "empty"),
        ("truncated", "ONNX"),
        ("text", "ONNX"),
        ("tanh", "Tanh"),
        ("nan", "NaN"),
    ],
)
def test_unusable_networks_leave_the_old_output(how, cause, capsys, tmp_path):
    if how != "missing":
        (tmp_path / "bad.onnx").write_bytes(spoiled(how))
    (tmp_path / "bad.xml").write_text("precious")
    status, text, message = command(capsys, "onnx2sbml", "bad.onnx")
    assert (status, text, (tmp_path / "bad.xml").read_text()) == (2, "", "precious")
    assert cause in message


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("onnx2sbml xnor.onnx -o nowhere/m.xml", "Cannot write"),
        ("onnx2sbml xnor.onnx -o m.txt", "End it in"),
        ("onnx2sbml xnor.onnx -o xnor.onnx", "would replace an input"),
        ("onnx2sbml xnor.onnx --input 1;2,5", "not a number"),
        ("onnx2sbml xnor.onnx --input-range 1", "LO:HI"),
        ("sbml2onnx xnor.xml", "exists already"),
        ("sbml-relu run xnor.xml --inputs rows.csv -o rows.csv", "would replace an input"),
        ("sbml-relu run xnor.onnx --inputs rows.csv", "onnx2sbml first"),
        ("sbml-relu simulate xnor.xml --duration -1", "positive"),
    ],
)
def test_unusable_arguments(arguments, cause, capsys):
    command(capsys, "onnx2sbml", "xnor.onnx")
    status, _, message = command(capsys, *arguments.split())
    assert status == 2
    assert cause in message


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    "call",
    [
        "onnx2sbml(['xnor.onnx', '-o', 'm.cps'])",
        "main(['run', 'xnor.xml', '--inputs', 'rows.csv', '--engine', 'copasi'])",
    ],
)
def test_a_missing_extra_is_named(call, capsys):
    command(capsys, "onnx2sbml", "xnor.onnx")
    result = python(f"import sys; sys.modules['basico'] = None; from sbml_relu import cli; cli.{call}")
    assert result.returncode == 2
    assert "copasi-basico" in result.stderr


def test_help_imports_nothing_heavy():
    result = python(
        "import atexit, sys; from sbml_relu import cli; atexit.register(lambda: "
        "print(*sys.modules)); cli.main(['--help'])"
    )
    assert "verify" in result.stdout
    assert not {"numpy", "scipy", "onnx", "libsbml", "matplotlib", "roadrunner"} & set(result.stdout.split())


@pytest.mark.skipif(os.name != "posix", reason="needs resource limits")
@pytest.mark.parametrize("handler", ["SIG_IGN", "SIG_DFL"], ids=["full disk", "killed"])
def test_a_failed_write_leaves_the_old_output_whole(handler, tmp_path):
    (tmp_path / "xnor.xml").write_text("precious")
    result = python(
        "import resource, signal, sbml_relu.workflows.conversion; from sbml_relu import cli;"
        f"signal.signal(signal.SIGXFSZ, signal.{handler}); resource.setrlimit(resource.RLIMIT_CORE, (0, 0));"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)); cli.onnx2sbml(['xnor.onnx'])"
    )
    assert result.returncode == (2 if handler == "SIG_IGN" else -signal.SIGXFSZ)
    assert (tmp_path / "xnor.xml").read_text() == "precious"


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_ends_parallel_runs_cleanly(capsys, tmp_path):
    random_onnx("n.onnx", 1, sizes=[4, 12, 12, 2])
    command(capsys, "onnx2sbml", "n.onnx")
    np.save("rows.npy", np.random.default_rng(0).standard_normal((6400, 4)))
    arguments = "-m sbml_relu run n.xml --inputs rows.npy --engine roadrunner --jobs 2 -o out.csv"
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    process = subprocess.Popen(
        [sys.executable, *arguments.split()],
        stderr=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    # The progress bar shows that the runs have begun.
    assert b"run" in os.read(screen, 1000)
    time.sleep(0.5)
    os.killpg(process.pid, signal.SIGINT)
    process.wait(timeout=30)
    message = ""
    while "Interrupted" not in message:
        message += os.read(screen, 10_000).decode(errors="replace")
    assert (process.returncode, "Traceback" in message, (tmp_path / "out.csv").exists()) == (
        130,
        False,
        False,
    ), message
