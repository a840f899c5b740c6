// Which files belong to one ride. The rule is that of the engine's telemetry/formats/grouping.py.

const SENSOR_WORDS = new RegExp(
  "(linear|total|user|raw)?[ _-]?(accel(eration|erometer)?|acc(?![a-z])|gyro(scope)?" +
    "|gyr(?![a-z]))([ _-]?uncalibrated)?([ _-](t|values?)(?![a-z]))?" +
    "|^(gravity|magnetometer\\w*|orientation|location\\w*|metadata|annotation|barometer|compass)$",
  "g",
);

function stem({ name }) {
  return name
    .toLowerCase()
    .replace(/\.(gz|bz2|xz|lz4|zstd?)$/, "")
    .replace(/\.[^.]*$/, "");
}

/** Lists of files. Those whose names differ only in the sensor are one ride, as is a bag or a KITTI drive. */
export function ridesAmong(files) {
  const has = (pattern) => files.some(({ name }) => pattern.test(name));
  if (has(/^metadata\.yaml$/) && has(/\.(db3|mcap)(\.|$)/)) return [files];
  if (has(/^poses\.txt$/) && has(/^times\.txt$/)) return [files];
  if (has(/^timestamps\.txt$/) && has(/^\d{10}\.txt$/)) return [files];
  const groups = new Map();
  for (const file of files) {
    const rest = stem(file)
      .replace(SENSOR_WORDS, "")
      .replace(/[^\p{L}\p{N}]/gu, "");
    groups.set(rest, [...(groups.get(rest) ?? []), file]);
  }
  return [...groups.values()].flatMap((group) => {
    const stems = group.map(stem);
    const unnamed = stems.filter((each) => !each.match(SENSOR_WORDS));
    const isOne = unnamed.length <= 1 && new Set(stems).size === stems.length;
    return isOne ? [group] : group.map((file) => [file]);
  });
}

export function rideName(files) {
  return files[0].name + (files.length > 1 ? ` (+${files.length - 1})` : "");
}
