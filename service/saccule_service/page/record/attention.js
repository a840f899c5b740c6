// Keeps the screen on, and tells a rider who is looking elsewhere that a rating is due.

let audio = null;

/** A browser stops the sensors when the screen locks. Resolves to whether it will stay on. */
export async function keepAwake(signal) {
  const hold = async () => {
    const lock = await navigator.wakeLock?.request("screen").catch(() => null);
    signal.addEventListener("abort", () => lock?.release());
    return Boolean(lock);
  };
  document.addEventListener("visibilitychange", () => document.hidden || hold(), { signal });
  return hold();
}

// Sound may start only in a tap.
addEventListener("click", () => (audio ??= new AudioContext()).resume().catch(() => {}));

/** By sound alone, since a vibration would be recorded as motion. */
export function chime() {
  if (audio?.state !== "running") return;
  const tone = new OscillatorNode(audio, { frequency: 880 });
  tone.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.25);
}
