import csv
import io

import numpy as np
import pytest

from readers.errors import InputError
from tests.readers.formats.abaqus.writers import E, S, csv_report
from tests.readers.solver_cube import CORNERS, STRESS, assert_cube, read_text


def _european(text):
    out = io.StringIO()
    rows = (
        [*row[:4], *(cell.replace(".", ",") for cell in row[4:])] for row in csv.reader(io.StringIO(text))
    )
    csv.writer(out, delimiter=";").writerows(rows)
    return out.getvalue()


def _all_quoted(text):
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL).writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


def _reversed_columns(text):
    out = io.StringIO()
    csv.writer(out).writerows(row[::-1] for row in csv.reader(io.StringIO(text)))
    return out.getvalue()


def _chinese(text):
    english = (
        "ODB Name,Step,Frame,Part Instance Name,    Node Label,X,Y,Z,Section Name,Material Name,Section Point"
    )
    return text.replace(
        english, "ODB 名称,分析步,帧,部件实例名称,结点编号,X,Y,Z,截面名称,材料名称,截面点"
    ).encode("gbk")


@pytest.mark.parametrize(
    "save",
    [str, str.lower, _european, _all_quoted, _reversed_columns, _chinese, lambda text: text.encode("utf-16")],
)
def test_frames_under_repeated_headers(tmp_path, save):
    field = read_text(tmp_path, save(csv_report()))
    assert_cube(field)
    np.testing.assert_array_equal(field.coordinates, CORNERS)
    assert field.times.tolist() == [0.5, 1.0]
    assert (field.format, field.local_axes, field.faces) == ("Abaqus CSV field report", False, None)


def test_tables_with_different_headers_are_joined(tmp_path):
    assert_cube(read_text(tmp_path, csv_report(S, slice(6)) + csv_report(E, slice(6, 12))))


def test_frames_keep_their_order_when_headers_alternate(tmp_path):
    lines = csv_report().splitlines(keepends=True)
    third = "".join(lines[:9]).replace("Load", "Again")
    second = "".join(lines[9:]).replace("Material Name", "Material")
    field = read_text(tmp_path, "".join(lines[:9]) + second + third)
    np.testing.assert_array_equal(field.stress, STRESS[:, [0, 1, 0]])


def test_shell_faces_at_integration_points(tmp_path):
    faces = [f"shell < STEEL > < 5 section points > : {face}" for face in ("SNEG, (fraction = -1.0)", "SPOS")]
    text = "".join(csv_report(S[:4], slice(4), face, " Element Label, IntPt") for face in faces)
    field = read_text(tmp_path, text, face="SPOS")
    np.testing.assert_array_equal(field.stress[..., :4], STRESS[..., :4])
    assert (field.position, field.local_axes) == ("integration-point", True)


def test_instances_with_the_same_numbers_are_kept_apart(tmp_path):
    field = read_text(tmp_path, csv_report() + csv_report().replace("CUBE-1", "CUBE-2"))
    assert field.parts.tolist() == ["CUBE-1"] * 8 + ["CUBE-2"] * 8


def test_one_component_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"stress xx.*tick every component"):
        read_text(tmp_path, csv_report(S[:1], slice(1)))


def test_an_error_names_the_line_in_the_whole_file(tmp_path):
    lines = (csv_report(S, slice(6)) + csv_report(E, slice(6, 12))).split("\n")
    lines[21] = lines[21].rpartition(",")[0] + ",NaN"
    with pytest.raises(InputError, match="line 22"):
        read_text(tmp_path, "\n".join(lines))


def test_rows_above_the_first_header_are_not_dropped(tmp_path):
    with pytest.raises(InputError, match=r"line 1: .*no header"):
        read_text(tmp_path, csv_report().partition("\n")[2])
