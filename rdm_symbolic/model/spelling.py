"""The other names of the tables and keys of problems and outlines, French ones above all."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from rdm_symbolic.errors import RdmError, bad_input
from rdm_symbolic.model.keywords import folded
from rdm_symbolic.phrases import Text

_SECTION = {
    "shape": "forme",
    "profile": "profil, profilé",
    "parts": "parties",
    "vertices": "sommets",
    "hole": "trou",
    "at": "en",
    "I": "Iz, I_z, IGz, I_Gz",
    "Iy": "I_y, IGy, I_Gy",
    "S": "A, aire",
}
_MATERIAL = {
    "sigma_e": "Re, R_e, σ_e, σe",
    "tau_e": "τ_e, τe",
    "nu": "ν",
    "alpha": "α",
    "rho": "ρ",
    "law": "loi",
}
_FIELD = {"coordinates": "coordonnées"}
OTHER_NAMES = {
    "": {
        "title": "titre",
        "statement": "énoncé",
        "lang": "langue",
        "assume": "supposer",
        "signed": "signés",
        "effects": "effets",
        "points": "nœuds",
        "members": "barres",
        "supports": "appuis",
        "joints": "liaisons",
        "loads": "charges",
        "material": "matériau",
        "forces": "efforts",
        "stress": "contraintes",
        "strain": "déformations",
        "displacement": "déplacement",
        "values": "valeurs",
        "variants": "variantes",
        "expected": "attendu",
        "subtitle": "sous-titre",
        "institution": "établissement",
        "layout": "présentation",
        "label": "intitulé",
        "annex": "annexe",
        "items": "éléments",
    },
    "members": {"release": "rotules", "center": "centre", "turn": "sens"} | _SECTION | _MATERIAL,
    "supports": {"blocks": "bloque", "normal": "normale"},
    "loads": {"at": "en", "on": "sur", "per": "par"},
    "section": _SECTION,
    "material": _MATERIAL,
    "points": {},
    "joints": {},
    "forces": {"radius": "rayon"},
    "stress": _FIELD,
    "strain": _FIELD,
    "displacement": _FIELD,
    "questions": {
        "find": "trouver",
        "method": "méthode",
        "text": "texte",
        "marks": "barème",
        "redundants": "inconnues",
        "require": "exiger",
        "form": "forme",
    },
    "items": {"text": "texte", "derivation": "démonstration", "problem": "problème", "outline": "plan"}
    | {"title": "titre", "layout": "présentation", "detail": "détail", "remark": "remarque"},
    "variants": {"from": "de", "to": "à", "step": "pas"},
}
_BY_NAME = (
    "points",
    "members",
    "supports",
    "joints",
    "variants",
)  # their keys are points, members or symbols


def _plain(key: str) -> str:
    """A word without its case and accents; a symbol as it is."""
    if key.isascii() and key.isalpha() and key.islower():
        return key
    return folded(key) if key == "à" or (len(key) > 3 and key.replace("-", "").isalpha()) else key


_MEANINGS = {
    table: {_plain(other): key for key, others in names.items() for other in others.split(", ")}
    for table, names in OTHER_NAMES.items()
}


def with_primes(name: str) -> str:
    """A point's prime is not the apostrophe, which in a label marks a derivative or a second quantity."""
    return name.replace("'", "′").replace("’", "′")


def english_key(table: str, key: str) -> str:
    return _MEANINGS.get(table, {}).get(_plain(key), key)


def other_names(place: str, keys: Collection[str]) -> list[str]:
    """Those of some keys of the table at that place."""
    names = OTHER_NAMES.get(re.split(r"[.\[]", place)[0], {})
    return [other for key in keys if key in names for other in names[key].split(", ")]


class Spelling:
    """A file's `tables` under their English names, and the way back to a place as it was typed."""

    def __init__(self, raw: Mapping[str, Any]) -> None:
        self._typed: dict[str, str] = {}
        self.tables = self._renamed(raw, "", "")

    @contextmanager
    def as_typed(self) -> Iterator[None]:
        """The errors raised inside name their places as the file does."""
        try:
            yield
        except RdmError as error:
            for one in (error, *error.others):
                one.where = self.place(one.where)
            raise

    def place(self, place: Text) -> Text:
        if not (self._typed and isinstance(place, str)):
            return place
        return re.sub(r"(?<![^.])[^.\[]+", lambda key: self._typed.get(place[: key.end()], key[0]), place)

    def _renamed(self, raw: Any, table: str, place: str, is_by_name: bool = False) -> Any:
        if isinstance(raw, list | tuple):
            return [self._renamed(one, table, f"{place}[{rank}]") for rank, one in enumerate(raw, 1)]
        if not isinstance(raw, Mapping) or table not in OTHER_NAMES:
            return raw
        renamed, typed = {}, dict[str, str]()
        for key, value in raw.items():
            name = (
                key
                if not isinstance(key, str)
                else with_primes(key)
                if is_by_name
                else english_key(table, key)
            )
            inner = f"{place}.{name}" if place else name
            if name in renamed:
                raise bad_input("key-in-two-spellings", self.place(place), first=typed[name], second=key)
            if name != key:
                self._typed[inner] = key
            typed[name] = key
            renamed[name] = self._renamed(value, table or name, inner, not table and name in _BY_NAME)
        return renamed
