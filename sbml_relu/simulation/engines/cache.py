"""Compiled roadrunner models, kept on disk between runs."""

import contextlib
import hashlib
import os
import platform
from pathlib import Path

from platformdirs import user_cache_path

from sbml_relu.errors import InputError
from sbml_relu.support.files import replacing

_MOST_BYTES = 1 << 30
_DIGEST_BYTES = 32


def entry(*parts: str) -> Path:
    """The file for this key. It holds machine code, so the machine is part of the key."""
    key = hashlib.sha256("\0".join([*platform.uname(), *parts]).encode(errors="replace")).hexdigest()
    return Path(os.environ.get("SBML_RELU_CACHE") or user_cache_path("sbml-relu"), f"{key}.roadrunner")


def fetch(path: Path) -> bytes | None:
    """The content, unless it is missing or damaged: a damaged state would crash roadrunner."""
    try:
        data = path.read_bytes()
    except OSError:
        return None
    digest, content = data[:_DIGEST_BYTES], data[_DIGEST_BYTES:]
    return content if hashlib.sha256(content).digest() == digest else None


def store(path: Path, content: bytes) -> None:
    """Keep the content if there is room and leave to, dropping the oldest entries."""
    with contextlib.suppress(OSError, InputError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.write_bytes(hashlib.sha256(content).digest() + content)
        total = 0
        for file in sorted(path.parent.glob("*.roadrunner"), key=lambda file: -file.stat().st_mtime):
            if (total := total + file.stat().st_size) > _MOST_BYTES:
                file.unlink()
