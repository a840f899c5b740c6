"""The shapes of the server's answers, for type checkers. /docs explains each field.

They are the API's own JSON as plain dicts, so a later server may add fields.
"""

import os
from collections.abc import Mapping
from typing import Any, Generic, Literal, NotRequired, TypedDict, TypeVar

Fields = Mapping[str, Any]
"""Part of a request, by the API's names. Where it wants a list, an array will do."""

File = str | os.PathLike[str] | tuple[str, bytes]
"""The path of a file or a folder, or a name and its content."""

Status = Literal["queued", "running", "succeeded", "failed", "canceled"]
_Value = TypeVar("_Value")


class Axes(TypedDict, Generic[_Value]):
    x: _Value
    y: _Value
    z: _Value


class Notice(TypedDict):
    code: str
    message: str
    is_doubt: bool


class Choice(TypedDict):
    label: str
    motion: dict[str, Any]


class Problem(TypedDict):
    type: str
    title: str
    status: int
    code: str
    detail: str
    columns: NotRequired[list[str] | None]
    expected_n: NotRequired[int | None]
    retry_after_s: NotRequired[int | None]
    choices: NotRequired[list[Choice] | None]


class Interval(TypedDict):
    low: float
    high: float


class Outlook(TypedDict):
    msi_percent_30_min: float
    msi_percent_60_min: float
    msi_percent_120_min: float
    minutes_to_10_percent: float | None
    nausea_percent_30_min: float
    nausea_percent_60_min: float
    nausea_percent_120_min: float
    minutes_to_nausea: float | None
    nausea_interval_percent_60_min: Interval


class Band(TypedDict):
    from_hz: float
    to_hz: float | None
    share: float


class DoseShare(TypedDict):
    by_axis: Axes[float]
    by_band: list[Band]


class Place(TypedDict):
    latitude_deg: NotRequired[float | None]
    longitude_deg: NotRequired[float | None]
    x: NotRequired[float | None]
    y: NotRequired[float | None]


class Stretch(TypedDict):
    start_s: float
    end_s: float
    share: float
    axis: Literal["x", "y", "z"]
    cause: Literal["acceleration", "turning", "lag", "travel"] | None
    place: Place | None


class Baselines(TypedDict):
    iso2631_msi_percent: float
    svc_msi_percent: float
    svc_misc: float


class Events(TypedDict):
    teleports: int
    snap_turns: int
    recentrings: int


class Estimate(TypedDict):
    mean: float
    sd: float


class Profile(TypedDict):
    format: int
    ratings: int
    susceptibility: Estimate
    recovery: Estimate
    correlation: float


class ShareByCause(TypedDict):
    turning: float
    acceleration: float
    lag: float
    travel: float


class VrSummary(TypedDict):
    fms_mean: float
    fms_peak: float
    comfort: Literal["comfortable", "moderate", "intense"]
    share_by_cause: ShareByCause
    lag_ms: float | None


class CalibrationUsed(TypedDict):
    name: str
    digest: str
    scale: Literal["misc", "fms"]
    condition: str | None


class Size(TypedDict):
    total: float
    x: float
    y: float
    z: float


class Kinematics(TypedDict):
    rms_acceleration_m_s2: Size
    peak_acceleration_m_s2: Size
    rms_jerk_m_s3: Size
    peak_jerk_m_s3: Size


class Summary(TypedDict):
    duration_s: float
    misc: float
    peak_misc: float
    misc_interval: Interval
    nausea_percent: float
    msi_percent: float
    msi_interval_percent: Interval
    extrapolation: bool
    extrapolation_reasons: list[Notice]
    outlook: Outlook
    dose_nat_s: float
    dose_share: DoseShare
    worst_stretches: list[Stretch]
    msdv: Axes[float]
    baselines: Baselines
    events: Events
    rider_profile: Profile
    vr: VrSummary | None
    doubts: list[str]
    calibration: CalibrationUsed | None
    kinematics: Kinematics | None


class Tilt(TypedDict):
    roll: list[float]
    pitch: list[float]


class MiscBand(TypedDict):
    low: list[float]
    high: list[float]


class PlaceColumns(TypedDict):
    latitude_deg: NotRequired[list[float | None]]
    longitude_deg: NotRequired[list[float | None]]
    x: NotRequired[list[float | None]]
    y: NotRequired[list[float | None]]


class Windows(TypedDict):
    end_s: list[float]
    input_acceleration: Axes[list[float]]
    acceleration: Axes[list[float]]
    posterior_sd: Axes[list[float]]
    perceived_translation: Axes[list[float]]
    perceived_tilt_deg: Tilt
    surprise_nats: list[float]
    conflict_nats: list[float]
    msi_percent: list[float]
    current_msi_percent: list[float]
    svc_misc: list[float]
    linear_mismatch: NotRequired[list[float]]
    angular_mismatch: NotRequired[list[float]]
    misc: list[float]
    misc_interval: MiscBand
    nausea_percent: list[float]
    fms: NotRequired[list[float]]
    camera_position: NotRequired[Axes[list[float]]]
    place: NotRequired[PlaceColumns]


class Unused(TypedDict):
    name: str
    reason: str


class RouteReport(TypedDict):
    format: str
    route: int
    routes: int
    length_m: float
    stops: int
    uses_own_speeds: bool
    style: Literal["gentle", "normal", "brisk"]
    top_speed_m_s: float
    acceleration_m_s2: float
    braking_m_s2: float
    lateral_acceleration_m_s2: float
    jerk_m_s3: float


class InputReport(TypedDict):
    samples: int
    sample_rate_hz: float
    time_unit: str | None
    acceleration_unit: str | None
    angular_velocity_unit: str | None
    position_unit: str | None
    speed_unit: str | None
    includes_gravity: bool
    frame: str
    levelled_deg: float
    columns: dict[str, str]
    usable_share: float | None
    gyroscope: str | None
    evidence: dict[str, str]
    unused: list[Unused]
    route: RouteReport | None


class Afferent(TypedDict):
    kind: str
    direction: list[float]
    spike_times_s: list[float]


class Detail(TypedDict):
    afferents: list[Afferent]
    end_s: list[float]
    prior_mean: Axes[list[float]]
    prior_sd: Axes[list[float]]
    posterior_mean: Axes[list[float]]
    posterior_sd: Axes[list[float]]


class BriefResult(TypedDict):
    summary: Summary
    input: InputReport
    virtual_input: InputReport | None
    warnings: list[Notice]


class Rating(TypedDict):
    time_s: float
    misc: float


class Rider(TypedDict):
    view: Literal["cabin", "outside"]
    cues: bool
    head_offset_m: Axes[float] | None
    self_moved: bool | None
    susceptibility_percentile: float | None
    ratings: list[Rating]
    mssq: float | None
    condition: str | None


class Result(BriefResult):
    windows: Windows
    rider: Rider
    detail: Detail | None
    start_place: NotRequired[Place | None]


class _Envelope(TypedDict):
    id: str
    status: Status
    cached: bool
    progress: float
    model_version: str
    error: Problem | None


class Prediction(_Envelope):
    """One that has succeeded."""

    result: Result


class BatchItem(_Envelope):
    name: str
    result: BriefResult | None
    group: str | None
    pair: str | None


class Batch(TypedDict):
    id: str
    status: Status
    progress: float
    total: int
    counts: dict[Status, int]
    items: list[BatchItem]


class Update(TypedDict):
    """A stream's new windows, and the ride so far."""

    id: str
    next_n: int
    model_version: str
    windows: Windows
    summary: Summary
    input: InputReport | None
    virtual_input: InputReport | None
    warnings: list[Notice]


class MainWindows(TypedDict):
    end_s: list[float]
    acceleration: Axes[list[float]]
    posterior_sd: Axes[list[float]]
    misc: list[float]
    nausea_percent: list[float]
    msi_percent: list[float]
    fms: NotRequired[list[float]]


class MinimalUpdate(TypedDict):
    """A stream's new windows, and the warnings that no earlier answer has carried."""

    id: str
    next_n: int
    model_version: str
    windows: MainWindows
    warnings: list[Notice]


class Outcome(TypedDict):
    name: str | None
    duration_s: float
    msi_percent: float
    current_msi_percent: float
    added_dose_nat_s: float
    added_misc: float
    gradient: Axes[list[float]] | None
    peak_acceleration_m_s2: float
    rms_jerk_m_s3: float
    warnings: list[Notice]


class Forecast(TypedDict):
    id: str
    next_n: int
    model_version: str
    msi_percent: float
    kindest: int
    candidates: list[Outcome]


class Cost(TypedDict):
    id: str
    next_n: int
    model_version: str
    step_s: float
    a: list[list[float]]
    b: list[list[float]]
    q: list[list[float]]
    terminal: list[list[float]]
    state: list[float]


class Budget(TypedDict):
    id: str
    next_n: int
    model_version: str
    scale: float
    status: Literal["ok", "unlimited", "cannot_be_met", "already_passed"]
    message: str
    misc: float
    peak_misc: float
    unscaled_peak_misc: float
    recent_s: float


class Measure(TypedDict):
    mean: float | None
    difference: float | None
    low: float | None
    high: float | None


class Group(Measure):
    name: str
    rides: int
    is_paired: bool
    outcome: Literal["reference", "better", "worse", "unclear", "too_few"]
    verdict: str | None
    notes: list[str]
    iso_agrees: bool | None
    figures: dict[str, Measure]


class FigureName(TypedDict):
    key: str
    label: str
    unit: str


class _Entry(TypedDict):
    index: int
    name: str
    group: str
    pair: str | None


class RankedRide(_Entry):
    value: float
    doubts: list[str]
    extrapolation: bool


class LeftOutRide(_Entry):
    reason: str


class Comparison(TypedDict):
    field: str
    verdict: str
    notes: list[str]
    has_variants: bool
    groups: list[Group]
    figures: list[FigureName]
    ranking: list[RankedRide]
    left_out: list[LeftOutRide]
