"""From the parts of a form to a ride's source and options."""

from collections.abc import Mapping
from dataclasses import dataclass

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.problem import ProblemError

MOST_RIDE_FILES = 32
MOST_FILES_PER_ITEM = 3
JSON_PARTS = ("motion", "virtual_motion", "options")


@dataclass(frozen=True)
class Upload:
    source: Source
    options: Options


def upload_of(
    files: Mapping[str, list[File]], parts: Mapping[str, str | bytes], limits: Limits, most: int
) -> Upload:
    if sum(map(len, files.values())) > most:
        raise too_many_files(most)
    head, scene = (parse(DeclaredForFiles, parts.get(n) or "{}", n) for n in JSON_PARTS[:2])
    if "virtual_motion" in parts and not files["virtual_file"]:
        raise InputError("invalid_request", "`virtual_motion` describes a `virtual_file`. Add it.")
    options = parse(Options, parts.get("options") or "{}", "options")
    limits.check_options(options)
    virtual = Source(scene, files["virtual_file"]) if files["virtual_file"] else None
    return Upload(Source(head, files["file"], virtual=virtual), options)


def too_many_files(most_files: int) -> InputError:
    return InputError(
        "limit_exceeded", f"The form has too many files. Send at most {most_files:,}."
    )


def too_large(limit: int) -> ProblemError:
    return ProblemError(
        413,
        "too_large",
        f"The body is larger than the limit of {limit:,} bytes. Split the ride or lower its sample "
        "rate. A file upload may be larger than JSON.",
    )
