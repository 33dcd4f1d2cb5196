"""The zip archives of XML that workbooks and Word files are."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from gumcore import limits
from gumcore.errors import InputError

SIGNATURE = b"PK\x03\x04"


class Archive:
    """A zip file that counts what is unpacked, since a small file can unpack to any size."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.zip = zipfile.ZipFile(io.BytesIO(content))
        self._counted: dict[str, int] = {}

    def __contains__(self, name: str) -> bool:
        return name in self.zip.NameToInfo

    def size(self, name: str) -> int:
        return self.zip.getinfo(name).file_size

    def read(self, name: str) -> bytes:
        """Unpacks one part. It fails if the part is larger than it says."""
        self._counted[name] = self.size(name)
        check_unpacked(sum(self._counted.values()))
        with self.zip.open(name) as part:
            return part.read(self.size(name) + 1)

    def xml(self, name: str) -> ElementTree.Element:
        """Parses one part, or gives an empty element if there is no such part."""
        return parse_xml(self.read(name)) if name in self else ElementTree.Element("none")


def check_unpacked(size: int, limit: int = limits.UNPACKED_BYTES) -> None:
    if size > limit:
        raise InputError(
            f"unpacked, the file exceeds the limit of {limit} bytes.",
            "Copy the table into a file of its own.",
        )


def parse_xml(xml: bytes) -> ElementTree.Element:
    """Parses XML and drops the namespaces, which differ between versions of a format."""
    if b"<!DOCTYPE" in xml.replace(b"\0", b""):
        raise ElementTree.ParseError("these files have no document type, whose entities expand")
    root = ElementTree.fromstring(xml)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if any("}" in key for key in element.attrib):
            element.attrib = {key.rpartition("}")[2]: v for key, v in element.attrib.items()}
    return root


@contextmanager
def refusing_damage(what: str, fix: str) -> Iterator[None]:
    """Turns any exception into a message. A damaged file can make a library raise anything."""
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in a library written in Rust is not an Exception
        raise InputError(f"the {what} is damaged, or has a password.", fix) from error
