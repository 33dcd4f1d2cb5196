"""The sections that say whose a result is, and what goes with it."""

from pathlib import Path

from pydantic import (
    Field,
)

from gumcore.budget.schema.basics import (
    Names,
    Section,
    Text,
    key,
)
from gumcore.identity import Identity


class Service(Section):
    """What goes with a CMC that is made from this budget."""

    service: Text | None = key("Its number in the KCDB, such as 2.2.1.")
    quantity: Text | None = key("What is measured.")
    instrument: Text | None = key("What is calibrated.")
    method: Text | None = key("How it is measured.")
    conditions: dict[str, Text] | None = key("Under which the claim holds, such as the material.")
    comments: Text | None = key("For the entry.")


class CertificateBlock(Section):
    """What a calibration certificate says besides its results and the `report` block."""

    address: Text | None = key("The laboratory's postal address.")
    country: Text | None = key("The laboratory's, as two capitals (ISO 3166-1). For a DCC.")
    customer: Text | None = key("For whom the item was calibrated.")
    customer_address: Text | None = key("The customer's postal address.")
    order: Text | None = key("The number of the customer's order.")
    item: Text | None = key("What was calibrated.")
    manufacturer: Text | None = key("Who made the item.")
    serial: Text | None = key("The serial number, or another mark that identifies the item.")
    received: Text | None = key("The day on which the item came, as YYYY-MM-DD.")
    calibrated: Text | None = key("The day of the calibration, or its first, as YYYY-MM-DD.")
    calibrated_until: Text | None = key("Its last day, if it took several.")
    place: Text | None = key('Where it was done: "laboratory", "customer", or an address.')
    method: Text | None = key("How the item was measured.")
    conditions: Text | None = key("Under which it was measured, such as the temperature.")
    traceability: Text | None = key("Through which standards the results are traceable.")
    remarks: Text | None = key("Anything else that the customer should read.")
    approver: Text | None = key("Who approves the certificate.")
    columns: Names | None = key("The labels and quantities that say what each result is of.")


class ReportBlock(Section):
    """What heads the reports that are made from this file."""

    laboratory: Text | None = key("Which issues the report.")
    author: Text | None = key("Who has prepared it.")
    date: Text | None = key("It is printed as it is written here.")
    number: Text | None = key("The laboratory's own for the report.")
    logo: str | None = key("A PNG or JPEG file, by the path from the folder of this one.")
    notice: Text | None = key("A caution that stands under the title.")
    decimal_comma: bool = Field(False, description="Whether figures have a decimal comma.")


def stated_identity(block: ReportBlock, file: str) -> Identity:
    """With the path of the logo taken from that of the file."""
    given = block.model_dump(exclude_none=True)
    if block.logo:
        given["logo"] = str(Path(file).parent.absolute() / block.logo.replace("\\", "/"))
    return Identity(**given)
