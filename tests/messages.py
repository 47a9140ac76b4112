"""The texts of the refusals, found in the source, with {} for what is filled in."""

import ast
import re
from pathlib import Path

import rdm_symbolic

_ERRORS = ("InputError", "LimitError")
_WORD_AT = {"unknown": 0, "choice": 1, "word": 1, "word_in": 2}  # the argument that names a kind of word


def _forms(node, scope):
    match node:
        case ast.Constant(str(text)):
            return [text]
        case ast.JoinedStr(values):
            return ["".join(part.value if isinstance(part, ast.Constant) else "{}" for part in values)]
        case ast.IfExp(_, first, second) | ast.BoolOp(_, [first, second]):
            return _forms(first, scope) + _forms(second, scope)
        case ast.BinOp(left, ast.Add(), right):
            return [a + b for a in _forms(left, scope) or ["{}"] for b in _forms(right, scope) or ["{}"]]
        case ast.Name(name):
            values = [value for key, value in scope if key == name]
            return [
                form for value in values for form in _forms(value, [one for one in scope if one[0] != name])
            ]
    return []


def _assignments(body):
    return [
        (getattr(node.targets[0], "id", None), node.value) for node in body if isinstance(node, ast.Assign)
    ]


def _texts(call, scope, in_an_error):
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
    if name in _ERRORS or (in_an_error and name == "__init__"):
        return [text for argument in call.args[:2] for text in _forms(argument, scope)]
    if (
        name in _WORD_AT
        and len(call.args) > _WORD_AT[name] + 1
        and (name != "unknown" or hasattr(call.func, "id"))
    ):
        return _forms(call.args[_WORD_AT[name]], [])
    return []


def in_the_source():
    found = []
    for path in sorted(Path(rdm_symbolic.__file__).parent.rglob("*.py")):
        module = ast.parse(path.read_text("utf-8"))
        for top in module.body:
            in_an_error = any(getattr(base, "id", "") in _ERRORS for base in getattr(top, "bases", ()))
            for function in (node for node in ast.walk(top) if isinstance(node, ast.FunctionDef)):
                scope = _assignments(module.body) + _assignments(ast.walk(function))
                for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
                    found += _texts(call, scope, in_an_error)
    return [text for text in dict.fromkeys(found) if re.search(r"(?<![.\w])[a-z]{3,}(?![.\w]+$)", text)]
