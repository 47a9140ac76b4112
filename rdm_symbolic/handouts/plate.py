"""The three figures of a load case as one: its sketch over its deflected shape, and its diagrams beside them."""

from dataclasses import replace

from rdm_symbolic.derivation.scene import XY, Disc, Scene

_WIDTH = 17.0  # cm, for the shapes of both columns. The writers reduce the whole to the width of the page.
_BETWEEN_COLUMNS, _BETWEEN_ROWS = 3.4, 2.0
_WIDEST, _FLATTENED = 0.8, 0.85


def plate(sketch: Scene, diagrams: Scene, deflected: Scene | None = None) -> Scene:
    """Lengths along the beam are shortened alike, and labels keep their size."""
    (left, bottom, right, top), (start, _, end, summit) = _bounds(sketch), _bounds(diagrams)
    narrowing = min(_WIDEST, _WIDTH / (right - left + end - start))
    # The formulas follow on the page: a value with no room of its own is better left out than moved away.
    diagrams = Scene(
        diagrams.shapes, [replace(one, optional=not one.content.is_Atom) for one in diagrams.labels]
    )
    whole = Scene()
    _add(whole, sketch, (narrowing, 1), (0, 0))
    corner = narrowing * (right - start) + _BETWEEN_COLUMNS, top - _FLATTENED * summit
    _add(whole, diagrams, (narrowing, _FLATTENED), corner)
    if deflected:
        _add(whole, deflected, (narrowing, 1), (0, bottom - _BETWEEN_ROWS - _bounds(deflected)[3]))
    return whole


def _bounds(scene: Scene) -> tuple[float, float, float, float]:
    points = [point for shape in scene.shapes if not isinstance(shape, Disc) for point in shape.points]
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _add(whole: Scene, part: Scene, scale: XY, shift: XY) -> None:
    def moved(point: XY) -> XY:
        return scale[0] * point[0] + shift[0], scale[1] * point[1] + shift[1]

    for shape in part.shapes:
        whole.shapes.append(
            replace(shape, centre=moved(shape.centre))
            if isinstance(shape, Disc)
            else replace(shape, points=tuple(map(moved, shape.points)))
        )
    whole.labels += [replace(label, at=moved(label.at)) for label in part.labels]
