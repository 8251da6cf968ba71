"""The fast path gives what the careful path gives."""

import csv
import gzip
import io
import logging
import random
import tracemalloc

import numpy as np
import pytest

import sbml_relu as sr
from sbml_relu.tables import read_labelled_rows, read_rows, read_samples, sources

NAMES, IDS = ("größe", "b", "c", "d"), ("x_0", "x_1", "x_2", "x_3")
DAMAGE = [
    *(
        '"',
        '""',
        '"a"b',
        ' "1"',
        '"1\n2"',
        '"1,5"',
        "1,5",
        "1.5",
        "1,234",
        "1.234",
        "1_0",
        "\u22121",
        "",
        " ",
    ),
    *(
        "nan",
        "inf",
        "1e999",
        "NA",
        "0x10",
        "1d3",
        "#",
        "# 1",
        "\0",
        "\x1a",
        "\x0c",
        "\xa0",
        "\u2028",
        "\u0661",
    ),
    *(";", ",", "\t", "\n", "\r", "\n\n", "  ", "\ufeff", "Total", "é"),
]


def saved_somehow(chance, damaged):
    """The bytes of a table of 260 rows, in one of the ways in which people save it."""
    delimiter, headed = chance.choice(",,;\t "), chance.random() < 0.8
    mark = chance.choice(".,") if delimiter in ";\t" else "."
    style = chance.choice(["{!r}", "{:.2f}", "{:.18e}", "{:.0f}"])
    columns = [
        [name, *(style.format(chance.gauss(0, 50)).replace(".", mark) for _ in range(260))]
        for name in chance.choice([NAMES, IDS, [f"{name} (cm)" for name in NAMES], ["V1", "V2", "V3", "V4"]])
    ]
    if columns[0][0] != "V1":
        chance.shuffle(columns)
    if headed:
        names = chance.choice(["S{}", "Müller, J; {}", 'the "{}" one'])
        extras = [["sample", *map(names.format, range(260))], ["", *map(str, range(260))]]
        extras.append(["id", *(f"{n:03}" for n in range(260))])
        for extra in chance.sample(extras[: 2 if columns[0][0] == "V1" else 3], chance.randint(0, 2)):
            columns.insert(chance.randint(0, len(columns)), extra)
        columns.insert(chance.randint(0, len(columns)), ["kind", *chance.choices(["yes", "no"], k=260)])
    if delimiter == " ":
        columns = [column for column in columns if column[0]]
    rows = list(zip(*columns, strict=True))[not headed :]
    stream = io.StringIO()
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(stream, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    lines = stream.getvalue().splitlines()
    if delimiter != " " and chance.random() < 0.2:
        lines = [line + delimiter for line in lines] + [delimiter * len(columns)]
    if chance.random() < 0.2:
        lines = [line.replace(delimiter, delimiter + " ") for line in lines]
    for _ in range(damaged):
        row = chance.choice([-1, chance.randrange(len(lines)), chance.randrange(205, len(lines))])
        cells, piece = lines[row].split(delimiter), chance.choice(DAMAGE)
        at = chance.randrange(len(cells))
        cells[at : at + 1] = chance.choice(
            [[piece], [cells[at] + piece], [piece + cells[at]], [piece, cells[at]], []]
        )
        lines[row] = delimiter.join(cells)
    above = chance.choice([[], [], ["Plate seven", ""], [f"sep={delimiter}"] * (delimiter != " ")])
    text = chance.choice(["\n", "\r\n", "\r", "\r\r\n"]).join([*above, *lines, *[""] * chance.randint(0, 2)])
    return text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), "replace")


def samples(path):
    table = read_samples(path, NAMES, IDS)
    return table.rows.tolist(), [(title, list(cells)) for title, cells in table.others]


def labelled(path):
    table = read_labelled_rows(path, "kind", NAMES)
    return table.names, table.features.tolist(), table.targets


def both_ways(read, path, monkeypatch, caplog):
    """What is read and told with and without the fast path, and whether that gave a table."""
    answers, tables, streaming = [], [], sources.read_streaming
    monkeypatch.setattr(sources, "_STREAMED_BYTES", 0)
    for fast in (lambda *given: tables.append(streaming(*given)) or tables[-1], lambda *given: None):
        with monkeypatch.context() as patch:
            patch.setattr(sources, "read_streaming", fast)
            caplog.clear()
            try:
                answers.append((read(path), caplog.messages))
            except sr.InputError:
                answers.append("refused")
    return *answers, any(tables)


def test_clean_tables_take_the_fast_path_however_they_are_saved(tmp_path, monkeypatch, caplog):
    for seed in range(120):
        (path := tmp_path / "t.csv").write_bytes(saved_somehow(random.Random(seed), 0))
        fast, careful, taken = both_ways(samples, path, monkeypatch, caplog)
        assert fast == careful != "refused", seed
        assert taken, seed


@pytest.mark.parametrize("count", [150, pytest.param(2500, marks=pytest.mark.slow)])
def test_damaged_tables_end_alike_on_both_paths(count, tmp_path, monkeypatch, caplog):
    ends = set()
    for seed in range(count):
        (path := tmp_path / "t.csv").write_bytes(saved_somehow(random.Random(seed), 1 + seed % 2))
        fast, careful, taken = both_ways(samples if seed % 5 else labelled, path, monkeypatch, caplog)
        assert fast == careful, seed
        ends.add("refused" if fast == "refused" else taken)
    assert ends == {"refused", True, False}


@pytest.mark.parametrize("kind", ["inputs", "training", "gzip", "gap"])
def test_a_large_table_is_never_held_as_text(kind, tmp_path, caplog):
    caplog.set_level(logging.ERROR)
    values, names = np.random.default_rng(0).normal(size=(4000, 50)).round(4), [f"x_{i}" for i in range(50)]
    lines = ["y," + ",".join(names), *("a," + ",".join(map(repr, row)) for row in values.tolist())]
    data = "\n".join(lines + ["a," + "1," * 49] * (kind == "gap")).encode()
    (path := tmp_path / "t.csv").write_bytes(gzip.compress(data, 1) if kind == "gzip" else data)
    tracemalloc.start()
    try:
        if kind == "gap":
            with pytest.raises(sr.InputError, match=r"row 4002, column 51 .* missing"):
                read_rows(path, names, names)
        else:
            rows = (
                read_labelled_rows(path, "y").features
                if kind == "training"
                else read_rows(path, names, names)
            )
            assert np.array_equal(rows, values)
        assert tracemalloc.get_traced_memory()[1] < 5 * values.nbytes
    finally:
        tracemalloc.stop()
