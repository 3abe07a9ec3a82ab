"""Backups that are encrypted with a passphrase, in the age format (age-encryption.org/v1).

pyrage cannot stream with a passphrase, so the compressed archive is held in memory. No plain copy
is ever on a disk, and the whole file is authenticated before any of it is used.
"""

import codecs
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pyrage

from annie.common.errors import Refused

_AGE_STARTS = (b"age-encryption.org/", b"-----BEGIN AGE ENCRYPTED FILE-----")
_MOST_PASSPHRASE_BYTES = 4096
# pyrage sets scrypt's cost, and the most that it will accept, by timing a very short trial. On a
# busy computer one trial can be far out, which makes a weak key or refuses a sound file.
_TRIES = 8
_LEAST_COST = 16
_TOO_COSTLY = "Excessive work"


class UnusablePassphrase(Refused):
    pass


def read_passphrase(path: Path) -> str:
    """Read a file's one line, in any of the Unicode encodings that Notepad offers."""
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_PASSPHRASE_BYTES + 1)
    except OSError as error:
        raise UnusablePassphrase(
            f"The passphrase file {path} cannot be read: {error.strerror}."
        ) from error
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        passphrase = content.decode("utf-16" if is_utf16 else "utf-8-sig").strip()
    except UnicodeDecodeError:
        passphrase = None
    if passphrase is None or "\0" in passphrase:
        fault = "is not plain text that Annie can read. Save it with the encoding UTF-8"
    elif not passphrase:
        fault = "is empty"
    elif len(passphrase.splitlines()) > 1 or len(content) > _MOST_PASSPHRASE_BYTES:
        fault = "must hold the passphrase on one line, and nothing else"
    else:
        return passphrase
    raise UnusablePassphrase(f"The passphrase file {path} {fault}.")


def encrypt(archive: bytes, passphrase: str) -> bytes:
    for _ in range(_TRIES - 1):
        encrypted: bytes = pyrage.passphrase.encrypt(archive, passphrase)
        # The header's second line is "-> scrypt SALT COST".
        if int(encrypted[:100].split(b"\n")[1].split()[-1]) >= _LEAST_COST:
            return encrypted
        del encrypted
    return bytes(pyrage.passphrase.encrypt(archive, passphrase))


def _decrypt(encrypted: bytes, passphrase: str) -> bytes:
    for _ in range(_TRIES - 1):
        try:
            return bytes(pyrage.passphrase.decrypt(encrypted, passphrase))
        except pyrage.DecryptError as error:
            if not str(error).startswith(_TOO_COSTLY):
                raise
    return bytes(pyrage.passphrase.decrypt(encrypted, passphrase))


def open_backup(path: Path, passphrase: str | None) -> ZipFile:
    """Open a backup of either kind. One that is not encrypted needs no passphrase."""
    with path.open("rb") as file:
        if not file.read(64).startswith(_AGE_STARTS):
            return ZipFile(path)
    if passphrase is None:
        raise Refused(f"{path} is encrypted. Give its passphrase with --passphrase-file FILE.")
    try:
        return ZipFile(BytesIO(_decrypt(path.read_bytes(), passphrase)))
    except pyrage.DecryptError as error:
        raise Refused(f"{path} {_fault(str(error))} Nothing was changed.") from None


def _fault(message: str) -> str:
    # pyrage has one class for all its errors, so only the message tells them apart.
    if message == "Decryption failed":
        return "does not open with this passphrase."
    if message.startswith("No matching keys"):
        return "was encrypted with a key and not a passphrase. Decrypt it with `age` first."
    if message.startswith(_TOO_COSTLY):
        return "would take this computer too long to open. Close other programs and try again."
    return "is damaged or incomplete. Copy it again, or use another backup."
