"""Jinja for layouts and for sentences.

Compiling them is half the cost of a page, so the bundled ones are kept compiled where Python keeps this module.
"""

import sys
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

import jinja2
import sympy as sp

from rdm_symbolic.render.options import Options


class _Compiled(jinja2.FileSystemBytecodeCache):
    """Jinja checks each entry against its source. A folder that cannot be used only costs time."""

    def __init__(self) -> None:
        super().__init__(str(Path(cache_from_source(__file__)).parent), f"jinja-{jinja2.__version__}-%s.pyc")

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        with suppress(Exception):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        if not sys.dont_write_bytecode:
            with suppress(OSError):
                super().dump_bytecode(bucket)


def layouts(options: Options) -> jinja2.Environment:
    """They write ((* statements *)), ((( values ))) and ((= comments =)), since TeX and Typst use braces."""
    return jinja2.Environment(
        *("((*", "*))", "(((", ")))", "((=", "=))"),
        loader=jinja2.FileSystemLoader(options.folders, encoding="utf-8-sig"),
        bytecode_cache=None if options.own_folder else _Compiled(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


@jinja2.pass_context
def _shown(context: Any, value: Any) -> Any:
    return context["show"](value) if isinstance(value, sp.Basic) else value


@cache
def _of_sentences() -> jinja2.Environment:
    return jinja2.Environment(finalize=_shown, undefined=jinja2.StrictUndefined, optimized=False)


@lru_cache(maxsize=1024)
def sentence(name: str, source: str, is_bundled: bool) -> jinja2.Template:
    environment = _of_sentences()
    environment.bytecode_cache = _Compiled() if is_bundled else None
    return jinja2.DictLoader({name: source}).load(environment, name, environment.make_globals(None))
