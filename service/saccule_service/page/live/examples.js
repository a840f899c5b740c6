// Synthetic rides to try. None is a recording, and each comes out the same every time.

const G = 9.81;
const SNAP = Math.PI / 6;

/** Park and Miller's generator: gives numbers between `low` and `high`. */
function randomFrom(seed) {
  return (low, high) => {
    seed = (seed * 48271) % 2147483647;
    return low + ((high - low) * seed) / 2147483647;
  };
}

/** A sum of sines near one frequency, as a function of time. */
function waves(random, rms, peakHz) {
  const parts = Array.from({ length: 24 }, () => [peakHz * random(0.7, 1.3), random(0, 1)]);
  const peak = rms * Math.sqrt(2 / parts.length);
  return (time) =>
    parts.reduce((sum, [hz, phase]) => sum + peak * Math.sin(2 * Math.PI * (hz * time + phase)), 0);
}

/** A smooth pulse over `length` seconds whose integral is 1. */
function pulse(time, length) {
  return time > 0 && time < length ? (1 - Math.cos((2 * Math.PI * time) / length)) / length : 0;
}

/** Legs that each pull away, take a bend, stop and wait. Gives one state for each sample. */
function journey(random, { seconds, rateHz, speeds, rampS, bendS, cruiseS }) {
  const states = [];
  let [speed, heading, east, north] = [0, 0, 0, 0];
  while (states.length < seconds * rateHz) {
    const [top, cruise, wait] = [random(...speeds), random(...cruiseS), random(1, 2 * rampS)];
    const bend = random(-1.6, 1.6);
    for (let step = 0; step < (2 * rampS + cruise + wait) * rateHz; step++) {
      const time = step / rateHz;
      const surge = top * (pulse(time, rampS) - pulse(time - rampS - cruise, rampS));
      const yawRate = bend * pulse(time - rampS, bendS);
      speed += surge / rateHz;
      heading += yawRate / rateHz;
      east += (speed * Math.cos(heading)) / rateHz;
      north += (speed * Math.sin(heading)) / rateHz;
      states.push({ time: states.length / rateHz, surge, yawRate, speed, heading, east, north });
    }
  }
  return states.slice(0, seconds * rateHz);
}

function columns(states, byAxis) {
  const column = (value) => states.map((state) => Number(value(state).toFixed(6)));
  return Object.fromEntries(Object.entries(byAxis).map(([axis, value]) => [axis, column(value)]));
}

function imu(rateHz, states, acceleration, angularVelocity) {
  return {
    sample_rate_hz: rateHz,
    acceleration: columns(states, acceleration),
    acceleration_unit: "m/s^2",
    includes_gravity: true,
    angular_velocity: columns(states, angularVelocity),
    angular_velocity_unit: "rad/s",
    frame: "ros",
  };
}

function cityDrive() {
  const random = randomFrom(20_011);
  const plan = { seconds: 600, rateHz: 20, speeds: [6, 12], rampS: 9, bendS: 10, cruiseS: [10, 30] };
  const road = waves(random, 0.03, 1.4);
  const force = {
    x: ({ surge }) => surge,
    y: ({ speed, yawRate }) => speed * yawRate,
    z: ({ speed, time }) => G + speed * road(time),
  };
  return { motion: imu(plan.rateHz, journey(random, plan), force, { z: ({ yawRate }) => yawRate }) };
}

function swell() {
  const [random, rateHz] = [randomFrom(70_001), 10];
  const [heave, sway, roll] = [[0.9, 0.16], [0.2, 0.13], [0.04, 0.1]].map((size) => waves(random, ...size));
  const times = Array.from({ length: 600 * rateHz }, (_, sample) => sample / rateHz);
  const force = {
    y: (time) => sway(time) * Math.cos(roll(time)) + (G + heave(time)) * Math.sin(roll(time)),
    z: (time) => (G + heave(time)) * Math.cos(roll(time)) - sway(time) * Math.sin(roll(time)),
  };
  const rollRate = (time) => (roll(time + 0.005) - roll(time - 0.005)) / 0.01;
  return { motion: imu(rateHz, times, force, { x: rollRate }) };
}

/** A seated player who walks with a thumbstick. `facing(heading)` gives the way that they look. */
function vrLevel(facing) {
  const plan = { seconds: 180, rateHz: 30, speeds: [1.5, 3.5], rampS: 1.5, bendS: 2.5, cruiseS: [3, 8] };
  const states = journey(randomFrom(30_011), plan);
  const half = ({ heading }) => facing(heading) / 2;
  return {
    virtual_motion: {
      sample_rate_hz: plan.rateHz,
      position: columns(states, { x: ({ east }) => east, y: ({ north }) => north, z: () => 1.6 }),
      position_unit: "m",
      orientation: columns(states, {
        w: (state) => Math.cos(half(state)),
        x: () => 0,
        y: () => 0,
        z: (state) => Math.sin(half(state)),
      }),
      frame: "ros",
    },
  };
}

/** The shape of 6 km of road, with a stretch of hairpins in the middle and no times. */
export function mountainRoad() {
  const [random, stepM, metresPerDeg] = [randomFrom(40_009), 15, 111_195];
  const [sweeps, hairpins] = [waves(random, 0.5, 1 / 1500), waves(random, 0.9, 1 / 330)];
  let [east, north] = [0, 0];
  const coordinates = Array.from({ length: 6000 / stepM }, (_, step) => {
    const along = step * stepM;
    const heading = 0.5 + sweeps(along) + 1500 * pulse(along - 1500, 3000) * hairpins(along);
    east += stepM * Math.cos(heading);
    north += stepM * Math.sin(heading);
    return [east, north].map((metres) => Number((metres / metresPerDeg).toFixed(7)));
  });
  return { type: "LineString", coordinates };
}

export const EXAMPLES = {
  "City drive": cityDrive,
  Swell: swell,
  "VR smooth turns": () => vrLevel((heading) => heading),
  "VR snap turns": () => vrLevel((heading) => SNAP * Math.round(heading / SNAP)),
};
