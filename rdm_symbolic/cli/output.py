"""Files written whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path

from rdm_symbolic.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".rdm-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        os.replace(draft, target)
    except OSError as error:
        mend = "check the folder and its rights, and close the file if a viewer holds it"
        raise InputError(f"cannot be written: {error.strerror}", mend, str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
