"""Writing model.html. It holds its data and plotly.js, and so needs no network."""

import base64
import json
from html import escape
from importlib.util import find_spec
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from fatigue.analysis.places import where
from fatigue.analysis.result import Result, point_ids
from fatigue.mesh.bare_points import MOST_POINTS
from fatigue.output.plots.atlas import ON_NODES, Atlas
from fatigue.output.plots.layers import Layer, Scale, criterion_layers, verdict_layer
from fatigue.output.plots.stage import Stage
from fatigue.output.text import printable
from fatigue.output.viewer.geometry import Geometry, page_geometry
from fatigue.rounding import factor_text

FILE_NAME = "model.html"
_TEMPLATES = Path(__file__).parent / "templates"


def write_viewer(result: Result, title: str, path: Path) -> None:
    """Write the page, unless the result has no model to show."""
    atlas = Atlas(result)
    if atlas.stage is None:
        return
    # No name of the user's can end the script element, once every "<" is escaped.
    data = json.dumps(_data(atlas, atlas.stage), allow_nan=False).replace("<", "\\u003c")
    scripts = [(_TEMPLATES / name).read_text(encoding="utf-8") for name in ("cutting.js", "model.js")]
    page = Template((_TEMPLATES / FILE_NAME).read_text(encoding="utf-8")).substitute(
        title=escape(printable(title)), library=_library(), data=data, script="\n".join(scripts)
    )
    path.write_text(page, encoding="utf-8")


def _library() -> str:
    """Return plotly.js from the installed package. Importing the package would take longer than the page."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("plotly is not installed")
    return (Path(package.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")


def _packed(values: np.ndarray, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, dtype=kind).tobytes()).decode()


def _data(atlas: Atlas, stage: Stage) -> dict[str, Any]:
    result, model = atlas.result, stage.model
    spots = [model.index(spot.index) for spot in result.hot_spots]
    geometry = page_geometry(stage, spots, [model.index(outcome.hot_spot) for outcome in result.values()])
    places = stage.places[geometry.points]
    # Single precision is enough only near the origin.
    centre = (places.min(axis=0) + places.max(axis=0)) / 2
    verdict, scale = verdict_layer(result)
    criteria, common = criterion_layers(result)
    parts = np.full(len(places), "") if model.field.parts is None else model.field.parts[geometry.points]
    names, part = np.unique(parts, return_inverse=True)
    axes = stage.whole(atlas.target(0))[0].camera.axes
    return {
        "centre": centre.tolist(),
        "places": _packed(places - centre, "<f4"),
        **{name: _packed(getattr(geometry, name), "<i4") for name in ("triangles", "tetrahedra", "edges")},
        "merged": _packed(np.bincount(geometry.owners, minlength=len(places)) > 0, "u1"),
        "ids": _packed(point_ids(model.field)[geometry.points], "<f8"),
        "noun": "point"
        if model.field.ids is None
        else "node"
        if "node" in model.field.position
        else "element",
        "parts": [printable(name) for name in names.tolist()],
        "part": _packed(part, "<i4"),
        "layers": [
            _layer("verdict", verdict, scale, stage, geometry),
            *(
                _layer(name, layer, common, stage, geometry)
                for name, layer in zip(result, criteria, strict=True)
            ),
        ],
        "colours": [to_hex(colour) for colour in scale.colours],
        "spots": [_spot(atlas, rank, centre) for rank in range(len(spots))],
        "view": {"eye": axes[2].tolist(), "up": axes[1].tolist(), "flat": stage.kind == "plane"},
        "notes": _notes(atlas, stage, geometry, verdict),
    }


def _layer(name: str, layer: Layer, scale: Scale, stage: Stage, geometry: Geometry) -> dict[str, Any]:
    hatched = layer.hatching(stage.model)
    return {
        "name": name,
        "label": scale.label,
        "top": float(scale.top),
        "values": _packed(geometry.sample(stage.model.at_nodes(layer.values)), "<f4"),
        "inexact": "" if hatched is None else _packed(hatched[geometry.points], "u1"),
    }


def _spot(atlas: Atlas, rank: int, centre: np.ndarray) -> dict[str, Any]:
    spot, target = atlas.result.hot_spots[rank], atlas.target(rank)
    return {
        "where": printable(where(atlas.result.field, spot.index)),
        "factor": factor_text(spot.safety_factor),
        "place": (target.place - centre).tolist(),
        "normal": target.normal.tolist(),
        "reach": float(target.reach),
    }


def _notes(atlas: Atlas, stage: Stage, geometry: Geometry, verdict: Layer) -> list[str]:
    result, merged = atlas.result, len(geometry.members) > 0
    notes = {
        ON_NODES: atlas.shows_elements,
        "The mesh is simplified, except at hot spots. A vertex shows the highest value near it.": merged,
        "The model is large, so a cut shows the inside only around the hot spots.": geometry.hollow,
        "Only some points are shown, including all the highest.": stage.kind == "cloud"
        and len(stage.places) > MOST_POINTS,
        "The surface shows the values at the depth L/2.": result.notch is not None,
        "Each node shows the worst of its shell faces.": result.field.faces is not None,
        "Grey regions were left out.": result.model.kept is not None,
        verdict.hatched_means.replace("A hatched value", "A value in faded colours"): verdict.hatched
        is not None,
    }
    return [note for note, holds in notes.items() if holds]
