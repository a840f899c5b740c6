"""The base of everything that users write as JSON."""

from pydantic import BaseModel, ConfigDict


class UserModel(BaseModel):
    """Refuses unknown fields, NaN, and text or true where a number belongs."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)
