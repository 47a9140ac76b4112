"""The opening of the working: equilibrium in the deformed position."""

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.labels import Measured, Of, Piece
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton


def write_equilibrium(skeleton: Skeleton, figure: Scene | None = None) -> None:
    work, plane = skeleton.work, skeleton.plane
    # The equations hold on every segment; only the name of the coordinate is taken from one.
    piece = Piece(ZERO, ZERO, skeleton.segments[0].piece.coordinate)
    v, moment, shear = (
        Of(name, X, piece) for name in (plane.deflection.displacement, plane.moment, plane.shear)
    )
    is_spread = any(segment.load != 0 for segment in skeleton.segments)
    force, load = Named("N", positive=True), Of("q", X, piece) if is_spread else ZERO
    rigidity = Named("E", positive=True) * Named(plane.inertia, positive=True)
    second, fourth = (v.derivative(order) for order in (2, 4))
    work.say(
        "buckling-forces",
        forces=[(s.name, Measured(work.tidy(s.force), "N")) for s in skeleton.segments],
        loaded=skeleton.is_loaded,
        slender=skeleton.has_slender_bars,
        datums=skeleton.datums,
        node=skeleton.nodes[0].name,
    )
    earlier = (step for step in work.derivation.steps if step.key == "buckling-deformed" and not step.detail)
    if not is_spread and any(step.arguments["plane"] == plane.name for step in earlier):
        work.say("buckling-same-equations", figure=figure)
        return
    work.say(
        "buckling-deformed",
        work.equation(total(shear.derivative(), load), ZERO),
        work.equation(
            total(plane.sense * moment.derivative(), shear, product(-1, force, v.derivative())), ZERO
        ),
        figure=figure,
        plane=plane.name,
        frame=not skeleton.structure.straight,
        loaded=skeleton.is_loaded,
        shear=plane.shear,
    )
    if any(segment.rigidity is not None for segment in skeleton.segments):
        work.say(
            "buckling-differential",
            work.equation(total(product(rigidity, fourth), product(-1, force, second)), load),
            moment=moment,
            law=product(plane.sense, rigidity, second),
        )
