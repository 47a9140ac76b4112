"""Seeded small structures that combine what is rarely met together: joints, springs, settlements, arcs, rigid members."""

import random

_SHAPES = {
    "beam": ({"A": 0, "B": 2, "C": 5, "D": 6.5}, ["AB", "BC", "CD"]),
    "mast": ({"A": [0, 0], "B": [0, 0.5], "C": [0, 2]}, ["AB", "BC"]),
    "portal": ({"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]}, ["AB", "BC", "CD"]),
    "rafter": ({"A": [0, 0], "B": [0, 2], "C": [4, 5]}, ["AB", "BC"]),
    "hook": ({"A": [0, 0], "B": [0, 2], "C": [2, 4], "D": [5, 4]}, ["AB", "BC", "CD"]),
    "triangle": ({"A": [0, 0], "B": [4, 3], "C": [8, 0]}, ["AB", "BC", "AC"]),
}
_DATA = {  # as a measure, and as a symbol
    "E": ("210 GPa", "E"),
    "I": ("1943 cm4", "I"),
    "S": ("28.5 cm2", "S"),
    "k": ("800 kN/m", "k"),
    "kr": ("1500 kN*m/rad", "k_r"),
    "d": ("-4 mm", "-d"),
    "F": ("-12 kN", "-P"),
    "M": ("7 kN*m", "C"),
    "q": ("-3.5 kN/m", "-q"),
    "dT": ("25 K", "T"),
    "dTdy": ("60 K/m", "g"),
    "alpha": ("1.2e-5 K^-1", "alpha"),
}


def sample(seed):
    """The tables of a problem. It may be a mechanism, or ask for what jumps: that is for the product to say."""
    chance = random.Random(seed)
    shape, style = chance.choice(list(_SHAPES)), chance.choice(["measures", "measures", "symbols", "mixed"])
    data = {
        key: forms[style == "symbols" or (style == "mixed" and chance.random() < 0.25)]
        for key, forms in _DATA.items()
    }

    def length(value):
        return (
            [length(one) for one in value]
            if isinstance(value, list)
            else f"{value}*L"
            if style == "symbols"
            else f"{value} m"
        )

    points, names = _SHAPES[shape]
    first, *inner, last = points
    members = {name: {} for name in names}
    if shape == "hook":
        members["BC"] = {"center": length([2, 2]), "turn": "cw"}
    name = chance.choice(names)
    members[name] |= chance.choice(
        [{}, {}, {"type": "rigid"}, {"release": [chance.choice(name)]}, {"type": "bar"}]
    )
    elastic_foot = {"type": "pin", "kr": data["kr"]}
    settling_clamp = {"type": "fixed", chance.choice("uv"): data["d"]}
    inclined = {"normal": [3, 4]} | chance.choice([{}, {"u": data["d"], "v": data["d"]}])
    others = ["roller", "pin", "fixed", "guided", {"ky": data["k"]}, {"v": data["d"]}, inclined, elastic_foot]
    supports = {first: chance.choice(["fixed", "fixed", "pin", elastic_foot, settling_clamp])}
    supports |= (
        {last: chance.choice([*others, {"ky": data["k"], "v": data["d"]}])} if chance.random() < 0.85 else {}
    )
    joints = {chance.choice(inner): chance.choice(["hinge", {"kr": data["kr"]}, {"kr": data["kr"]}])}
    loads = [
        {"at": chance.choice([*inner, last]), chance.choice(["Fx", "Fy"]): data["F"]},
        {"at": chance.choice(inner) + chance.choice(["", "-", "+"]), "Mz": data["M"]},
        {
            "on": chance.choice(names),
            chance.choice(["qx", "qy", "qn"]): chance.choice([data["q"], [0, data["q"]]]),
        },
        {"on": chance.choice(names), (heat := chance.choice(["dT", "dTdy"])): data[heat]},
    ]
    name, point = chance.choice(names), chance.choice([*inner, last])
    find = ["degree", f"Ry({first})", f"Cz({first})", f"Rx({first})", f"Mz({name})", f"N({name}, {name[0]})"]
    find += [
        f"u({point})",
        f"v({point})",
        f"theta({name}, {name[1]})",
        chance.choice(["W", f"v({name})", f"Ty({name})"]),
    ]
    return {
        "effects": ["bending", *chance.choice([[], ["axial"], ["axial"]])],
        "points": {key: length(at) for key, at in points.items()},
        "members": {key: member for key, member in members.items() if member or shape != "beam"},
        "supports": supports,
        "joints": joints if chance.random() < 0.6 else {},
        "loads": chance.sample(loads, chance.randint(1, 2)),
        "material": {"E": data["E"], "alpha": data["alpha"]},
        "section": {"I": data["I"], "S": data["S"]},
        "questions": [{"find": [*chance.sample(find[:6], 2), *chance.sample(find[6:], 2)]}],
    }
