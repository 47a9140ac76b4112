"""The keys of the messages that the source names, each with the arguments that it is given."""

import ast
import re
from pathlib import Path

import rdm_symbolic

_REFUSALS = ("bad_input", "beyond_limit", "refusal")
_KIND_AT = {"unknown": 0, "choice": 1, "word": 1, "word_in": 2}  # the argument that names a kind of word


def _patterns(node):
    """A key that is computed stands for all those that fit it."""
    match node:
        case ast.Constant(str(key)):
            return [re.escape(key)]
        case ast.JoinedStr(parts):
            return [
                "".join(re.escape(one.value) if isinstance(one, ast.Constant) else r"[\w-]+" for one in parts)
            ]
        case ast.IfExp(_, first, second):
            return _patterns(first) + _patterns(second)
    return []


def _calls():
    for path in sorted(Path(rdm_symbolic.__file__).parent.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and node.args:
                yield getattr(node.func, "id", None) or getattr(node.func, "attr", ""), node


def in_the_source():
    """(pattern of a key, names of the arguments); these are None where they are passed on whole."""
    for name, call in _calls():
        given = {one.arg for one in call.keywords}
        given = None if None in given else given
        if name == "Phrase":
            yield from ((pattern, given) for pattern in _patterns(call.args[0]))
        elif name in _REFUSALS:
            keys = _patterns(call.args[0])
            yield from ((rf"{pattern}\.{part}", given) for pattern in keys for part in ("cause", "mend"))
        elif (
            name in _KIND_AT
            and len(call.args) > _KIND_AT[name] + 1
            and (name != "unknown" or hasattr(call.func, "id"))
        ):
            yield from ((rf"kind\.{pattern}", set()) for pattern in _patterns(call.args[_KIND_AT[name]]))


def worded_in_the_source():
    """The refusals that are given a sentence rather than a key."""
    return [
        ast.unparse(call)
        for name, call in _calls()
        if name in ("InputError", "LimitError") and isinstance(call.args[0], ast.Constant | ast.JoinedStr)
    ]
