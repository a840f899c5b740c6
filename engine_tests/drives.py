"""Seeded synthetic drives, in each form that a vehicle logs, and a quick dose."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.signal import butter, sosfilt

from engine_tests.rides import along, clock, named, upright
from saccule_engine.telemetry.units import EARTH_RADIUS_M


def wander(time_s, seed, rms, low_hz=0.03, high_hz=0.5):
    random = np.random.default_rng(seed)
    hz, phases = random.uniform(low_hz, high_hz, 12), random.uniform(0, 7, 12)
    return rms * np.sin(2 * np.pi * hz * time_s[:, None] + phases).sum(axis=1) / np.sqrt(6)


def dose(ride):
    """The root of the integral of the squared force from 0.08 to 0.5 Hz."""
    motion, time_s = ride.motion, np.arange(0, ride.motion.time_s[-1], 0.01)
    force = np.stack([np.interp(time_s, motion.time_s, axis) for axis in motion.force.T])
    band = butter(2, (0.08, 0.5), "band", fs=100, output="sos")
    return np.sqrt(np.sum(sosfilt(band, force - force.mean(axis=1, keepdims=True)) ** 2) / 100)


@dataclass
class Drive:
    time_s: np.ndarray
    speed: np.ndarray
    yaw: np.ndarray
    yaw_rate: np.ndarray
    acceleration: np.ndarray
    position: np.ndarray

    @classmethod
    def at(cls, time_s, seed=0, vigour=1.0):
        """On a flat road at about 15 m/s."""
        fine_s = clock(time_s[-1] + 1, 200)
        speed = 15 + wander(fine_s, seed, 0.8 * vigour, 0.02, 0.2)
        rate = wander(fine_s, seed + 1, 0.07 * vigour, 0.01, 0.25)
        yaw = 2.5 + cumulative_trapezoid(rate, fine_s, initial=0)
        x, y = cumulative_trapezoid([speed * np.cos(yaw), speed * np.sin(yaw)], fine_s, initial=0)
        series = speed, yaw, rate, np.gradient(speed, fine_s), speed * rate, x, y
        speed, yaw, rate, forward, left, x, y = (np.interp(time_s, fine_s, s) for s in series)
        acceleration, position = (
            along("x", forward) + along("y", left),
            along("x", x) + along("y", y),
        )
        return cls(time_s, speed, yaw, rate, acceleration, position)

    @property
    def heading_deg(self):
        return (90 - np.degrees(self.yaw)) % 360

    @property
    def coordinates(self):
        latitude = np.radians(52) + self.position[:, 1] / EARTH_RADIUS_M
        longitude = self.position[:, 0] / EARTH_RADIUS_M / np.cos(latitude)
        return np.degrees(latitude), (np.degrees(longitude) + 359.999) % 360 - 180

    def imu(self, noise=0.05, seed=0):
        jitter = np.random.default_rng(seed).normal(0, noise, (2, len(self.time_s), 3))
        force = named("acceleration", upright(self.acceleration) + jitter[0])
        spin = named("angular_velocity", along("z", self.yaw_rate) + jitter[1] / 20)
        return {"time_s": self.time_s.copy()} | force | spin

    def poses(self):
        turn = {"orientation.w": np.cos(self.yaw / 2), "orientation.z": np.sin(self.yaw / 2)}
        return {"time_s": self.time_s.copy()} | named("position", self.position) | turn

    def odometry(self):
        arrays = {"time_s": self.time_s, "speed": self.speed, "angular_velocity.z": self.yaw_rate}
        return {name: series.copy() for name, series in arrays.items()}

    def compass(self):
        return {"time_s": self.time_s, "speed": self.speed.copy(), "heading_deg": self.heading_deg}

    def fixes(self):
        latitude, longitude = self.coordinates
        return {"time_s": self.time_s, "latitude_deg": latitude, "longitude_deg": longitude}
