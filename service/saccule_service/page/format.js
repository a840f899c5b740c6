// Numbers in the words and digits that a person reads.

export const AXIS_NAMES = { x: "Fore and aft", y: "Side to side", z: "Up and down" };
export const KM_H_PER_M_S = 3.6;

export function percent(value) {
  return value < 0.1 ? "<\u00a00.1\u00a0%" : `${value.toFixed(1)}\u00a0%`;
}

export function share(fraction, decimals = 0) {
  return `${(100 * fraction).toFixed(decimals)}\u00a0%`;
}

/** With no sign on what rounds to zero. */
export function fixed(value, decimals) {
  return Number(value.toFixed(decimals)).toFixed(decimals);
}

/** Three significant digits, but none beyond the fourth decimal. */
export function figure(value) {
  const decimals = 2 - Math.floor(Math.log10(Math.abs(value) || 1));
  return fixed(value, Math.min(Math.max(decimals, 0), 4));
}

/** m:ss, or h:mm:ss from an hour on. */
export function clock(seconds, decimals = 0) {
  const rounded = Number(seconds.toFixed(decimals));
  const minutes = Math.floor(rounded / 60);
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0");
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

export function duration(seconds) {
  const whole = Math.round(seconds);
  const minutes = Math.round(whole / 60);
  const parts =
    whole < 600
      ? [[Math.floor(whole / 60), "min"], [whole % 60, "s"]]
      : [[Math.floor(minutes / 60), "h"], [minutes % 60, "min"]];
  const said = parts.filter(([count]) => count).map((part) => part.join("\u00a0"));
  return said.join(" ") || "0\u00a0s";
}

const POWERS = { 1.5: "¹·⁵", 2: "²", 3: "³" };

/** The text, with its units' powers raised. */
export function units(text) {
  return text.replace(/(?<=m\/s)\^(1\.5|2|3)/g, (_, power) => POWERS[power]);
}
