"""An .xlsx file as a zip of XML parts, within limits on its size and with no entities resolved."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Collection
from itertools import chain, count
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from cannibal_core import InputError
from cannibal_core.limits import within

Element = etree._Element

MAX_PACKED = 200_000_000
MAX_UNPACKED = 500_000_000
MAX_ENTRIES = 20_000
OLE_MARK = b"\xd0\xcf\x11\xe0"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT_RELATIONSHIPS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
CHART = "application/vnd.openxmlformats-officedocument.drawingml.chart+xml"
_TYPES = "[Content_Types].xml"
_DOCTYPES = (b"<!DOCTYPE", "<!DOCTYPE".encode("utf-16-le")[:-1])
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError, OverflowError)
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)


def read_file(path: Path) -> bytes:
    """The bytes of a user's file."""
    if not path.is_file():
        raise InputError(f"{path} is {'not a file' if path.exists() else 'missing'}. Check the name.")
    within(path.stat().st_size, MAX_PACKED, f"bytes for {path.name}", "Save only the sheets that matter.")
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if not data:
        raise InputError(f"{path} is empty. Save it again.")
    if data.startswith(OLE_MARK) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(f"{path} is password-protected. Save a copy without the password.")
    return data


def damaged(cause: object) -> InputError:
    return InputError(
        f"The workbook is damaged or is no .xlsx file ({str(cause)[:120]}). Save it again as .xlsx."
    )


def child(parent: Element, name: str, /, **attributes: str) -> Element:
    """A new last child in its parent's namespace."""
    return etree.SubElement(parent, namespace_of(parent) + name, attributes)


def namespace_of(element: Element) -> str:
    """What goes before a name to make a tag. It differs between Strict and ordinary Open XML."""
    return element.tag[: element.tag.find("}") + 1]


def link_of(element: Element) -> str:
    """The id of the link by which an element points to another part."""
    return next((str(value) for name, value in element.attrib.items() if str(name).endswith("}id")), "")


def local_name(element: Element) -> str:
    return etree.QName(element).localname


def section(parent: Element, name: str, after: Collection[str] = ()) -> Element:
    """The child of this name. A new one goes behind those named in ``after``, or else last."""
    found = parent.find("{*}" + name)
    if found is None:
        earlier = [item for item in parent.iterfind("*") if local_name(item) in after]
        found = child(parent, name)
        if earlier:
            earlier[-1].addnext(found)
    return found


def append(listing: Element, entry: Element) -> int:
    """Add to a list that states its length, and give the entry's number."""
    listing.append(entry)
    listing.set("count", str(len(listing)))
    return len(listing) - 1


def remove(element: Element | None) -> None:
    if element is not None and (parent := element.getparent()) is not None:
        parent.remove(element)


def _unpack(data: bytes) -> dict[str, bytes]:
    if data.startswith(OLE_MARK):
        raise InputError(
            "The workbook is in the old .xls format, or is password-protected. Save it as .xlsx."
        )
    parts = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            within(len(entries), MAX_ENTRIES, "parts in one workbook", "Save only the sheets that matter.")
            within(
                sum(entry.file_size for entry in entries),
                MAX_UNPACKED,
                "bytes unpacked",
                "Save fewer sheets.",
            )
            for entry in entries:
                with archive.open(entry) as file:  # No more than its header claims is ever unpacked.
                    parts[_forward(entry.filename).lstrip("/")] = file.read(entry.file_size + 1)
    except _ZIP_FAULTS as error:
        raise damaged(error) from error
    return parts


class Package:
    """A part that is only read goes back out byte for byte."""

    def __init__(self, data: bytes) -> None:
        self.parts = _unpack(data)
        for name, content in self.parts.items():  # Other readers get these parts too.
            if name.endswith((".xml", ".rels")) and any(mark in content for mark in _DOCTYPES):
                raise damaged(f"{name} declares a document type")
        self._spellings = {name.lower(): name for name in self.parts}  # A part's name has no case.
        self._trees: dict[str, Element] = {}
        self._changed: set[str] = set()

    def xml(self, name: str) -> Element:
        if name not in self._trees:
            if name not in self.parts:
                raise damaged(f"{name} is missing")
            try:
                root = etree.fromstring(self.parts[name], _PARSER)
            except etree.XMLSyntaxError as error:
                raise damaged(f"{name}: {error}") from error
            if root.getroottree().docinfo.internalDTD is not None:
                raise damaged(f"{name} declares a document type")
            self._trees[name] = root
        return self._trees[name]

    def edit(self, name: str) -> Element:
        self._changed.add(name)
        return self.xml(name)

    def related(self, name: str, kind: str) -> dict[str, str]:
        """The parts of one kind that ``name`` points to, by their ids. ``""`` is the package itself."""
        if _rels(name) not in self.parts:
            return {}
        found = {}
        for link in self.xml(_rels(name)).iterfind("{*}Relationship"):
            target = link.get("Target")
            if target and link.get("Type", "").rsplit("/", 1)[-1] == kind:
                if link.get("TargetMode") != "External":
                    target = _resolve(name, target)
                    target = self._spellings.get(target.lower(), target)
                found[link.get("Id", "")] = target
        return found

    def of_type(self, content_type: str) -> list[str]:
        overrides = self.xml(_TYPES).iterfind("{*}Override")
        names = (
            item.get("PartName", "").lstrip("/")
            for item in overrides
            if item.get("ContentType") == content_type
        )
        return [name for name in names if name in self.parts]

    def add(self, owner: str, kind: str, name: str, content_type: str, data: bytes) -> str:
        """A new part that ``owner`` points to. Returns the id of that link."""
        self.parts[name] = data
        strict = _STRICT_RELATIONSHIPS.encode() in self.parts.get(_rels(""), b"")
        kinds = _STRICT_RELATIONSHIPS if strict else RELATIONSHIPS
        links = self.edit(_rels(owner))
        used = {link.get("Id") for link in links}
        key = next(
            f"rId{kind}{number}" for number in chain([""], count(2)) if f"rId{kind}{number}" not in used
        )
        child(links, "Relationship", Id=key, Type=f"{kinds}/{kind}", Target="/" + name)
        child(self.edit(_TYPES), "Override", PartName="/" + name, ContentType=content_type)
        return key

    def drop(self, owner: str, kind: str, only: Collection[str] | None = None) -> None:
        """Remove the parts of one kind that ``owner`` points to, or ``only`` those with these ids."""
        for key, name in self.related(owner, kind).items():
            if only is not None and key not in only:
                continue
            self.parts.pop(name, None)
            self.parts.pop(_rels(name), None)
            for item in [*self.edit(_rels(owner)), *self.edit(_TYPES)]:
                if item.get("Id") == key or item.get("PartName") == "/" + name:
                    remove(item)

    def to_bytes(self, *, compress: bool = True) -> bytes:
        """The same content always gives the same bytes."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in self.parts.items():
                if name in self._changed:
                    tree = self._trees[name].getroottree()
                    data = etree.tostring(tree, encoding="UTF-8", xml_declaration=True, standalone=True)
                archive.writestr(
                    zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
                )
        return buffer.getvalue()


def _rels(name: str) -> str:
    folder, base = posixpath.split(name)
    return posixpath.join(folder, "_rels", base + ".rels")


def _resolve(owner: str, target: str) -> str:
    path = posixpath.join("/", posixpath.dirname(owner), _forward(unquote(target)))
    return posixpath.normpath(path).lstrip("/")


def _forward(path: str) -> str:
    """Some Windows programs write backslashes, and Excel reads them."""
    return path.replace("\\", "/")
