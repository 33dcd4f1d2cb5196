"""Makes a report of a document: numbered, with lines to sign and the record of its run."""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from gumcore import files, limits
from gumcore.errors import InputError, Place, located
from gumcore.identity import Identity
from gumcore.report import prose
from gumcore.report.document import (
    Block,
    Column,
    Document,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
    Title,
    in_full,
    with_notice,
)
from gumcore.report.notation import in_one_notation
from gumcore.report.numbering import numbered, references_in
from gumcore.report.prose import verbatim
from gumcore.report.typography import Typography

_RUNNING_LINE, _LONGEST_NUMBER = 106, 40  # characters, of a running header
_LOGO_BOX = (45.0, 18.0)  # mm
_LOGO_DOTS = 1200  # across the box, which is more than a printer resolves


@dataclass(frozen=True)
class Logo:
    png: bytes
    width: float  # in mm
    height: float


@dataclass(frozen=True)
class Report:
    """All that a format needs."""

    title: Title
    blocks: Sequence[Block]
    identity: Identity
    logo: Logo | None
    typography: Typography
    particulars: Sequence[tuple[str, str]]  # what stands under the title, each after its label

    @property
    def name(self) -> str:
        """Its title without marks, for the properties of a file."""
        return prose.plain(self.title.text or self.title.kind)

    @property
    def running_header(self) -> tuple[str, str]:
        """Its left and its right part, without marks. Each text may take what the others leave."""
        number = _shortened(self.identity.number, _LONGEST_NUMBER)
        room = _RUNNING_LINE - len(number)
        laboratory = _shortened(self.identity.laboratory, max(room - len(self.name), room // 2))
        name = _shortened(self.name, room - len(laboratory))
        return " · ".join(filter(None, (laboratory, name))), number


def _shortened(text: str, most: int) -> str:
    text = prose.plain(text)
    return text if len(text) <= most else text[: most - 1] + "…"


def assembled(
    document: Document, identity: Identity, inputs: Sequence[files.Fingerprint], command: str
) -> Report:
    title, *blocks = in_one_notation(in_full(with_notice(document, identity.notice)))
    assert isinstance(title, Title)
    attached = [i for i, block in enumerate(blocks) if _starts_attachment(block)]
    blocks.insert(min(attached, default=len(blocks)), lines_to_sign(identity.author))
    blocks += _record(inputs, command, identity.is_coded)
    labels = ("Laboratory", "Author", "Date", "Number")
    fields = {label: getattr(identity, label.lower()) for label in labels}
    return laid_out(title, blocks, identity, fields)


def laid_out(
    title: Title, blocks: Sequence[Block], identity: Identity, fields: Mapping[str, str]
) -> Report:
    """`fields` has a user's text for each label. Those that are given stand under the title."""
    blocks = numbered(blocks)
    typography = Typography(identity.decimal_comma, references_in(blocks))
    logo = read_logo(Path(identity.logo)) if identity.logo else None
    particulars = [(label, verbatim(text)) for label, text in fields.items() if text]
    return Report(title, blocks, identity, logo, typography, particulars)


def _starts_attachment(block: Block) -> bool:
    return isinstance(block, Heading) and (block.is_appendix or block.is_enclosure)


def lines_to_sign(author: str, approver: str = "") -> Table:
    rows = [
        TableRow(["Prepared by", verbatim(author), "", ""]),
        TableRow(["Approved by", verbatim(approver), "", ""]),
    ]
    columns = [Column(heading) for heading in ("", "Name", "Date", "Signature")]
    return Table(columns, rows, is_form=True)


def _record(inputs: Sequence[files.Fingerprint], command: str, is_coded: bool) -> Iterator[Block]:
    yield Heading("Record of the run", is_appendix=True)
    made = f"This report was made by gumcore {verbatim(metadata.version('gumcore'))}"
    if is_coded:  # with a digest, a reader could test a guess at the key
        yield Paragraph(f"{made}. The command and the files are withheld, as they may hold names.")
        return
    if command:
        yield Paragraph(f"{made}, with this command:")
        yield Listing([verbatim(command)], "code", is_command=True)
    else:
        yield Paragraph(f"{made}.")
    if inputs:
        yield Paragraph("It read these files. Under each is the SHA-256 digest of its content.")
        lines = [text for file in dict.fromkeys(inputs) for text in (file.name, file.digest)]
        yield Listing([verbatim(line) for line in lines], "code")


def read_logo(path: Path) -> Logo:
    with located(Place(str(path)), "the logo"):
        return logo_of(files.read_bytes(path, limits.LOGO_BYTES))


def logo_of(content: bytes) -> Logo:
    """The picture is written anew, so that every format gets a sound PNG of a modest size."""
    from PIL import Image, ImageOps

    try:
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF"))
        image.thumbnail((_LOGO_DOTS, _LOGO_DOTS))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        fix = "Save it as PNG or JPEG."
        raise InputError("the file cannot be read as a picture.", fix) from None
    png = io.BytesIO()
    upright.save(png, "PNG")
    scale = min(_LOGO_BOX[0] / upright.width, _LOGO_BOX[1] / upright.height)
    return Logo(png.getvalue(), scale * upright.width, scale * upright.height)
