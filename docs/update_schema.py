"""Write the names of the methods into `problem.schema.json`. Run it after adding a method."""

import json
import re
from pathlib import Path

from rdm_symbolic.mechanics.course.choice import every_method, method_names

SCHEMA = Path(__file__).with_name("problem.schema.json")

if __name__ == "__main__":
    words = dict.fromkeys(
        [*method_names(), *(alias for method in every_method() for alias in method.aliases)]
    )
    listed = json.dumps(list(words), ensure_ascii=False)
    text = re.sub(
        r'("method": \{\s*"enum": )\[.*\]', lambda found: found[1] + listed, SCHEMA.read_text("utf-8")
    )
    SCHEMA.write_text(text, "utf-8")
