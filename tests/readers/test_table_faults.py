"""Tables that release 1.0 misread or refused.

They were written from S(n, k) = k (100 + n, -20 - n, 3 + n, 40 + n, 5 + n, -60 - n).
"""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fatigue
from readers.reading import read
from tests.readers.samples import refusal, save

DATA = Path(__file__).parent / "data" / "tables"
NODES = [11, 12, 13]


def known(nodes, factors, shift=0.0):
    n = np.array(nodes)[:, None, None]
    return np.array(factors)[:, None] * ([100, -20, 3, 40, 5, -60] + n * [1, -1, 1, 1, 1, -1]) + shift


@pytest.mark.parametrize(
    ("names", "nodes", "factors"),
    [
        ("abaqus_xy.rpt", [11], [0, 1, -1]),
        ("prvar.lis", [11], [1, -1, 2]),
        ("probe_tensor.rpt", NODES, [1]),
        ("solidworks_mpa.csv", NODES, [1]),
        ("wide_multiheader.csv", [11, 12], [1, -1]),
        ("text_point_id.csv", NODES, [1, -1]),
        ("title_starts_with_digit.lis", NODES, [1, -1]),
        ("coord_partly_missing.rpt", NODES, [1, -1]),
        ("mixed_step1.rpt mixed_step2.csv", NODES, [1, -1]),
        ("mixed_step2.csv mixed_step1.rpt", NODES[::-1], [-1, 1]),
    ],
)
def test_nodes_and_steps(names, nodes, factors):
    field = read([DATA / name for name in names.split()])
    assert field.ids.tolist() == nodes
    assert_array_equal(field.stress, known(nodes, factors))


def test_rows_are_paired_by_their_numbers_whatever_the_column_is_called(tmp_path):
    text = (DATA / "rows_paired_by_order.csv").read_text()
    for name in ("nnum", "uzel"):
        field = read(save(tmp_path, text.replace("nnum", name)))
        assert field.ids.tolist() == [11, 12]
        assert field.stress[..., 0].tolist() == [[600, -600], [-600, 600]]
    assert "'uzel' is taken as the node number" in field.assumptions[0]


def test_shear_columns_are_not_dropped():
    field = read(DATA / "shear_columns_dropped.csv")
    assert field.stress[0].tolist() == [[100, 0, 0, 20, 0, 450], [-100, 0, 0, -20, 0, -450]]


@pytest.mark.parametrize(
    ("name", "factor"),
    [("rows_paired_by_order.csv", 0.91), ("shear_columns_dropped.csv", 0.79), ("xy_time_as_x.rpt", 0.90)],
)
def test_parts_that_seemed_safe_fail(name, factor):
    # Crossland for a reversed load: t / (sqrt(J2) + (3 t / f - sqrt(3)) p), rounded down.
    result = fatigue.evaluate(read(DATA / name), fatigue.material("30CrNiMo8"), criteria=["crossland"])
    assert factor <= result["crossland"].safety_factor.min() < factor + 0.01


def test_nodes_are_not_a_history():
    field = read(DATA / "nodes_as_history.txt")
    assert field.stress[..., 0].tolist() == [[-400], [0], [400]]
    assert field.coordinates[:, 0].tolist() == [10, 12.5, 15] and field.ids.tolist() == [1, 2, 3]


def test_the_x_of_an_xy_report_is_the_time():
    field = read(DATA / "xy_time_as_x.rpt")
    assert field.times.tolist() == [0, 1, 2] and field.coordinates is None
    assert_array_equal(field.stress[0], np.outer([0, 1, -1], [600, 0, 0, 50, 10, 30]))
    assert "--name x=X" in field.warnings[0]
    assert read(DATA / "xy_time_as_x.rpt", names={"x": "X"}).stress.shape == (3, 1, 6)


def test_missing_coordinates_are_told():
    assert "node 13" in read(DATA / "coord_partly_missing.rpt").warnings[0]
    assert read(DATA / "coord_partly_missing.rpt", ids="11-12").coordinates.tolist() == [
        [11, 2, 3],
        [12, 2, 3],
    ]


def test_integration_points():
    field = read(DATA / "ipoint_id.csv")
    assert (field.ids.tolist(), field.integration_points.tolist()) == ([1, 1, 1], [1, 2, 3])
    assert_array_equal(field.stress, known(NODES, [1]))


@pytest.mark.parametrize(
    "options", [{}, {"stress_unit": "Pa", "length_unit": "m"}, {"names": {"sxx": "solid.sxx"}}]
)
def test_comsol_with_options_that_agree(options):
    field = read(DATA / "comsol.csv", **options)
    assert_allclose(field.stress, known(NODES, [1]))
    assert_allclose(field.coordinates[:, 0], NODES)
    assert "--length-unit says mm" in refusal(DATA / "comsol.csv", length_unit="mm")


def test_comsol_with_its_first_columns_swapped(tmp_path):
    rows = [line.split(",") for line in (DATA / "comsol.csv").read_text().splitlines()]
    path = tmp_path / "swapped.csv"
    path.write_text("".join(",".join([row[1], row[0], *row[2:]]) + "\n" for row in rows))
    field = read(path)
    assert_allclose(field.stress, known(NODES, [1]))
    assert_allclose(field.coordinates[:, 0], NODES)


def test_french_workbench():
    field = read(sorted((DATA / "wb_fr").iterdir()))
    assert field.ids.tolist() == NODES and field.coordinates[:, 0].tolist() == [11.5, 12.5, 13.5]
    assert_array_equal(field.stress, known(NODES, [1, -1], 0.25))


def test_a_node_that_is_nan_in_every_step_is_left_out(tmp_path):
    for options in ({}, {"ids": "1,3"}):
        field = read(DATA / "midside_nan.csv", **options)
        assert field.ids.tolist() == [1, 3] and "node 2" in field.warnings[0]
        assert field.stress[..., 3].tolist() == [[50, -50], [50, -50]]
    text = (DATA / "midside_nan.csv").read_text()
    assert read(save(tmp_path, text.replace("nan", ""))).ids.tolist() == [1, 3]
    diverged = save(tmp_path, text.replace("2,1,nan,nan,nan,nan,nan,nan", "2,1,1,2,3,4,5,6"))
    assert "node 2 in step 2 is not a finite number" in refusal(diverged)


@pytest.mark.parametrize(
    "row",
    [
        "-1.172,84;2.000;3,5",
        "2.000;-1.172,84;3,5",
        "-1 172,84;2 000;3,5",
        "-1'172.84;2'000;3.5",
        "-1,172.84;2,000;3.5",
    ],
)
def test_thousands_separators_with_one_reading(tmp_path, row):
    field = read(save(tmp_path, f"node;sxx;syy;sxy\n1;{row}\n"))
    assert sorted(field.stress[0, 0, [0, 1, 3]]) == [-1172.84, 3.5, 2000]


@pytest.mark.parametrize("row", ["3,5;2.000;1", "1.172,84;2.5;1", "1.17,84;2,5;1", "1.172,84;1,172.84;1"])
def test_thousands_separators_in_doubt(tmp_path, row):
    assert "line 2" in refusal(save(tmp_path, f"node;sxx;syy;sxy\n1;{row}\n"))


def test_nodes_of_the_deck_with_no_stress():
    (warning,) = read([DATA / "cut_at_line.csv", DATA / "gen_full.inp"]).warnings
    assert warning.startswith("8 of 12 nodes have no stress") and "node 5 in gen_full.inp" in warning
    assert read([DATA / "cut_at_line.csv", DATA / "gen_full.inp"], set="TREAD").warnings == [warning]
    assert not read([DATA / "whole_case.csv", DATA / "gen_full.inp"]).warnings


def test_a_body_that_was_not_selected_needs_no_stress(root):
    paths = [root / "examples/wheel.csv", root / "examples/wheel.inp"]
    assert "corner nodes have no stress" in read(paths).warnings[0]
    assert not read(paths, set="wheel").warnings


def test_a_deck_takes_the_unit_that_its_nodes_share_with_the_results(tmp_path):
    stress = save(tmp_path, "node,x (m),y (m),z (m),sxx,syy,szz,sxy\n1,0.5,0,0,1,2,3,4\n2,0,0.25,0,1,2,3,4\n")
    for x, y in ((0.5, 0.25), (500, 250)):
        field = read([stress, save(tmp_path, f"node,x,y,z\n1,{x},0,0\n2,0,{y},0\n", "nodes.csv")])
        assert field.coordinates[:, :2].tolist() == [[500, 0], [0, 250]] and not field.warnings


def test_coordinates_that_turn():
    field = read(DATA / "turning_by_coordinates.csv")
    # The ring turns by 10 degrees in each step.
    turned = (field.coordinates[:, :2] @ [1, 1j])[:, None] * np.exp(1j * np.radians(10) * np.arange(10))
    assert_allclose((field.coordinates[:, None] + field.displacement)[..., :2] @ [1, 1j], turned, atol=2e-5)


def test_an_unnamed_part_is_not_matched_to_one_of_several(tmp_path):
    rows = "".join(f"{part},{node},1,2,3,4,5,6\n" for part in "AB" for node in NODES)
    both = save(tmp_path, "part,node,sxx,syy,szz,sxy,syz,sxz\n" + rows)
    assert refusal([DATA / "mixed_step1.rpt", DATA / "mixed_step2.csv", both]).count("name no part") == 1


def test_solidworks_with_its_unit_in_the_title(tmp_path):
    text = (DATA / "solidworks_mpa.csv").read_text().replace(" (N/mm^2 (MPa))", ": Stress")
    assert_allclose(read(save(tmp_path, f"Units: N/m^2\n{text}")).stress, known(NODES, [1e-6]))
