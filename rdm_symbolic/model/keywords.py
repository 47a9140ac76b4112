"""Keyword values as people type them: in any letter case, with or without accents, in English or in French."""

import re
import unicodedata
from collections.abc import Collection

# A French word may stand for several keywords, of different lists.
_FRENCH = {
    "fixed": "encastrement, encastré, encastrée",
    "pin": "articulation, articulé, rotule, pivot, appui double, appui fixe",
    "roller": "appui simple, rouleau, appui mobile, appui glissant, appui à rouleau",
    "guided": "glissière, encastrement glissant, encastrement mobile, guidé",
    "sleeve": "linéaire annulaire, sphère-cylindre",
    "contact": "ponctuelle, appui ponctuel, sphère-plan",
    "hinge": "rotule, articulation, pivot",
    "rigid": "rigide, indéformable",
    "beam": "poutre",
    "bar": "barre, bielle, tirant",
    "ccw": "direct, trigonométrique, antihoraire",
    "cw": "horaire, indirect",
    "length": "longueur",
    "bending": "flexion",
    "axial": "normal, effort normal, traction, traction-compression",
    "shear": "cisaillement, effort tranchant, tranchant",
    "springs": "ressorts",
    "circle": "cercle, disque, rond, circulaire",
    "rectangle": "rectangulaire",
    "thin-tube": "tube mince",
    "box": "caisson",
    "L": "cornière",
    "trapezoid": "trapèze",
    "polygon": "polygone",
    "cartesian": "cartésien, cartésienne, cartésiennes",
    "cylindrical": "cylindrique, cylindriques",
    "spherical": "sphérique, sphériques",
    "isotropic": "isotrope",
    "transverse": "isotrope transverse",
    "orthotropic": "orthotrope",
    "statements": "énoncés",
    "answers": "réponses",
    "solutions": "corrigés",
    "formulary": "formulaire",
    "exercise": "exercice",
    "example": "exemple",
    "full": "complet",
    "brief": "bref",
    "fr": "français",
    "en": "anglais, English",
    "formula": "formule",
    "value": "valeur",
}


def folded(word: str) -> str:
    """Without its case, accents, spaces and hyphens."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", word.lower().replace("œ", "oe")))


def keyword(word: str, known: Collection[str]) -> str | None:
    """The one of `known` that a word stands for."""
    if word in known:
        return word
    typed = folded(word)
    own = (one for one in known if folded(one) == typed)
    french = (one for one in known if one in _FRENCH and typed in map(folded, _FRENCH[one].split(",")))
    return next(own, None) or next(french, None)


def french_words(known: Collection[str]) -> list[str]:
    return [word for one in known if one in _FRENCH for word in _FRENCH[one].split(", ")]
