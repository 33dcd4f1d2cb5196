"""The calibration certificate: what its form lacks, and which files a result can give."""

from dataclasses import dataclass
from pathlib import Path

from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.propagation.results import Result, Sweep
from gumcore.propagation.set_results import ResultSet
from gumcore.report.certificate.particulars import missing_fields
from gumcore.web.edits import Draft
from gumcore.web.tasks.budget.extras.jobs import Job, job_of
from gumcore.web.tasks.task import Downloads
from gumcore.web.trees import mapping_at, tree_of

SUFFIX = ".certificate"  # before that of the format, in the name of a download
LABELS = {
    "laboratory": "Issuing laboratory",
    "author": "Prepared by",
    "number": "Number of the document",
    "date": "Date of issue",
    "address": "Address of the laboratory",
    "country": "Its country",
    "approver": "Approved by",
    "customer": "Customer",
    "customer_address": "Address of the customer",
    "order": "Order",
    "item": "Item",
    "manufacturer": "Manufacturer",
    "serial": "Serial number",
    "received": "Received on",
    "calibrated": "Calibrated on",
    "calibrated_until": "Calibrated until",
    "place": "Place of calibration",
    "method": "Method",
    "conditions": "Conditions",
    "traceability": "Traceability",
    "remarks": "Remarks",
    "columns": "Columns beside each result",
}
_MOST_NAMED = 3  # fields, in a sentence
_FORMATS = {".pdf": "PDF", ".docx": "Word", ".xml": "DCC XML"}


@dataclass(frozen=True)
class CertificateForm:
    lacking: list[str]  # the fields without which there is no certificate
    lacking_for_dcc: list[str]
    job: Job

    @property
    def labels(self) -> dict[str, str]:
        return LABELS

    def named(self, fields: list[str]) -> str:
        return _labels(fields)


def form(draft: Draft) -> CertificateForm | None:
    """None unless the file has a certificate, or the person has asked for one."""
    tree = mapping_at(tree_of(draft.text), ())
    if "certificate" not in tree and not draft.option("certificate"):
        return None
    given = mapping_at(tree, ("report",)) | mapping_at(tree, ("certificate",))
    return CertificateForm(missing_fields(given, False), missing_fields(given, True), job_of(draft))


def downloads(draft: Draft, result: Documented) -> Downloads:
    """The certificates that this result gives, and the reason if it does not give all."""
    fields = form(draft)
    if fields is None or not isinstance(result, Result | Sweep | ResultSet):
        return Downloads()
    if len(fields.lacking) > _MOST_NAMED:
        return Downloads(remark="The certificate still needs the fields that are marked.")
    if fields.lacking:
        return Downloads(remark=f"The certificate still needs {_labels(fields.lacking)}.")
    return _in_each_format(result, fields)


def _in_each_format(result: Result | Sweep | ResultSet, fields: CertificateForm) -> Downloads:
    offered, refused = {}, {}
    for suffix, name in _FORMATS.items():
        if reason := _obstacle(result, suffix, fields):
            refused[name] = reason
        else:
            offered[SUFFIX + suffix] = f"Certificate, {name}"
    if not offered:
        return Downloads(remark=f"There is no certificate yet. {refused['Word']}")
    if not fields.job.is_confirmed:
        return Downloads(remark="To get the certificate, confirm its job at the foot of the form.")
    remarks = [f"There is none as {name}. {reason}" for name, reason in refused.items()]
    ready = "The certificate is ready: choose it in the list of formats above."
    return Downloads(offered, " ".join([ready, *remarks]))


def _obstacle(result: Result | Sweep | ResultSet, suffix: str, fields: CertificateForm) -> str:
    from gumcore.report.certificate.writing import check_certifiable

    if suffix == ".xml" and fields.lacking_for_dcc:
        return f"That needs {_labels(fields.lacking_for_dcc)}."
    try:
        check_certifiable(result, Path(f"certificate{suffix}"))
    except InputError as error:
        return _in_words_of_the_form(error)
    return ""


def _labels(names: list[str]) -> str:
    return ", ".join(f"“{LABELS[name]}”" for name in names)


def _in_words_of_the_form(error: InputError) -> str:
    cause = error.cause.removeprefix("no certificate is written, since ")
    for name in ("date", "received", "calibrated", "calibrated_until"):
        cause = cause.replace(f'"{name}"', _labels([name]))
    field = str(error.place.keys[-1]) if error.place and error.place.keys else ""
    if field in LABELS and LABELS[field] not in cause:
        cause = f"{_labels([field])}: {cause}"
    return f"{cause[:1].upper()}{cause[1:]} {error.fix}"


def content(result: Documented, suffix: str) -> bytes:
    """The file for one of the suffixes that `downloads` offers."""
    from gumcore.report.certificate.writing import certificate_content

    if suffix not in _FORMATS or not isinstance(result, Result | Sweep | ResultSet):
        raise InputError("there is no such certificate.", "Choose another format.")
    return certificate_content(result, Path(f"certificate{suffix}"), {}, result._identity)
