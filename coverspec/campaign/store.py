"""Finished results, one JSON object a line, under a line that names the format."""

import hashlib
import json
import os
from typing import Any

from coverspec.campaign.codec import decode, encode
from coverspec.reports.documents import VERSION, document
from coverspec.reports.files import require_writable, write_file
from coverspec.spec.errors import InputError

_HEADER = document("campaign", {})
_LONGEST_HEADER = 1000


class Store:
    """Only ever appended to. A torn or damaged line costs that one result, which is run again."""

    def __init__(self, path: str, kind: type) -> None:
        self.path = path
        self.damaged = 0
        self._kind = kind
        self._results: dict[str, Any] = {}
        require_writable(path)
        if os.path.exists(path) and os.path.getsize(path):
            self._read()
        else:
            write_file(path, json.dumps(_HEADER))

    def get(self, key: str) -> Any | None:
        if key not in self._results:
            return None
        try:
            return decode(self._results[key], self._kind)
        except ValueError:
            self.damaged += 1
            return None

    def add(self, key: str, label: str, result: Any) -> None:
        data = encode(result, self._kind)
        record = {"key": key, "task": label, "result": data, "checksum": _checksum(key, data)}
        # The line break comes first, so that a torn line never swallows the next one.
        with open(self.path, "ab") as file:
            file.write(b"\n" + json.dumps(record).encode())

    def _read(self) -> None:
        try:
            with open(self.path, "rb") as file:
                self._require_header(file.readline(_LONGEST_HEADER))
                for line in filter(bytes.strip, file):
                    self._take(line)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", self.path) from None

    def _require_header(self, line: bytes) -> None:
        match _parsed(line):
            case {"format": {"name": "coverspec-campaign", "version": int(version)}}:
                if version > VERSION:
                    cause = f"its version is {version}, and this coverspec reads up to {VERSION}"
                    raise InputError(cause, self.path, 1)
            case _:
                cause = "not a campaign's store, so it is left alone; give --resume a new name"
                raise InputError(cause, self.path, 1)

    def _take(self, line: bytes) -> None:
        match _parsed(line):
            case {"key": str(key), "result": data, "checksum": mark} if mark == _checksum(
                key, data
            ):
                self._results[key] = data
            case _:
                self.damaged += 1


def _parsed(line: bytes) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _checksum(key: str, data: object) -> str:
    return hashlib.sha256(json.dumps([key, data]).encode()).hexdigest()[:16]
