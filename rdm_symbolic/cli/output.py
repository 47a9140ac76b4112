"""Files written whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path

from rdm_symbolic.errors import bad_input
from rdm_symbolic.render.engines import spelled_out, warn_of_lost


def write_whole(path: Path, content: bytes) -> None:
    if path.suffix.lower() == ".tex":
        warn_of_lost(spelled_out(content.decode(errors="replace")))
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".rdm-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        os.replace(draft, target)
    except OSError as error:
        raise bad_input("cannot-be-written", str(path), reason=error.strerror) from None
    finally:
        with suppress(OSError):
            draft.unlink()
