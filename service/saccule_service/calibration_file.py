"""A calibration from its file, for SACCULE_CALIBRATION and --calibration."""

from pathlib import Path

from pydantic import BaseModel, Field, PrivateAttr, ValidationError, field_validator

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.options import Options
from saccule_engine.sickness.study_calibration import StudyCalibration
from saccule_engine.telemetry.formats.text.decoding import ascii_compatible
from saccule_service.schemas.parsing import explain

_MOST_BYTES = 2**20


def read_calibration(path: Path) -> StudyCalibration:
    """Raises a ValueError that names the file and its fault."""
    name = quoted(str(path), 200)
    try:
        with path.open("rb") as file:
            return StudyCalibration.model_validate_json(ascii_compatible(file.read(_MOST_BYTES)))
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    except ValidationError as error:
        cause = explain(error.errors(), whole="The file")
    except InputError:
        cause = "It is not text."
    raise ValueError(
        f"{name} is not a usable calibration. {cause} Name a file that `saccule study --fit` wrote"
    )


class DefaultCalibration(BaseModel):
    """The setting. Its file is read once, at the start."""

    calibration: Path | None = Field(
        None, description="The calibration of requests that send none."
    )
    _default: StudyCalibration | None = PrivateAttr(None)

    @field_validator("calibration")
    @classmethod
    def _is_usable(cls, path: Path | None) -> Path | None:
        return path.absolute() if path and read_calibration(path) else None

    def model_post_init(self, context: object, /) -> None:
        self._default = read_calibration(self.calibration) if self.calibration else None

    @property
    def default_calibration(self) -> StudyCalibration | None:
        return self._default

    def calibrated(self, options: Options) -> Options:
        return options.with_default(self._default)
