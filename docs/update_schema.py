"""Write the methods, and the other names of keys and keywords, into `problem.schema.json`. Run it after adding any."""

import json
import unicodedata
from pathlib import Path
from typing import Any

from rdm_symbolic.mechanics.course.choice import every_method, method_names
from rdm_symbolic.model.keywords import french_words
from rdm_symbolic.model.spelling import OTHER_NAMES

SCHEMA = Path(__file__).with_name("problem.schema.json")
WIDTH = 120


def completed(node: Any, pointer: str, table: str) -> None:
    if isinstance(node, list):
        for rank, one in enumerate(node):
            completed(one, f"{pointer}/{rank}", table)
    if not isinstance(node, dict):
        return
    node.pop("patternProperties", None)
    for key, one in node.items():
        completed(one, f"{pointer}/{key}", key if pointer == "#/properties" else table)
    if "enum" in node:
        node["enum"] = list(dict.fromkeys([*node["enum"], *french_words(node["enum"])]))
    others = OTHER_NAMES.get("section" if pointer == "#/definitions/part" else table, {})
    if keys := [key for key in node.get("properties", ()) if key in others]:
        node["patternProperties"] = {
            pattern(others[key]): {"$ref": f"{pointer}/properties/{key}"} for key in keys
        }
        node.pop("required", None)  # it may be there under another name


def pattern(names: str) -> str:
    bare = "".join(one for one in unicodedata.normalize("NFD", names) if not unicodedata.combining(one))
    return f"^({'|'.join(dict.fromkeys(f'{names}, {bare}'.split(', ')))})$"


def laid_out(node: Any, indent: str = "") -> str:
    text = json.dumps(node, ensure_ascii=False)
    if len(indent + text) < WIDTH - 20 or not isinstance(node, dict | list) or text.startswith('["'):
        return text
    inner = indent + "  "
    heads = (
        [f"{json.dumps(key, ensure_ascii=False)}: " for key in node]
        if isinstance(node, dict)
        else [""] * len(node)
    )
    entries = zip(heads, node.values() if isinstance(node, dict) else node, strict=True)
    body = ",\n".join(inner + head + laid_out(one, inner) for head, one in entries)
    return f"{text[0]}\n{body}\n{indent}{text[-1]}"


if __name__ == "__main__":
    schema = json.loads(SCHEMA.read_text("utf-8"))
    words = [*method_names(), *(alias for method in every_method() for alias in method.aliases)]
    schema["properties"]["questions"]["items"]["properties"]["method"]["enum"] = words
    completed(schema, "#", "")
    SCHEMA.write_text(laid_out(schema) + "\n", "utf-8")
