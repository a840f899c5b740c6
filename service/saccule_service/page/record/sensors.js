// The phone's accelerometer and gyroscope, as samples with the same signs on every phone.

const FIRST_SAMPLE_MS = 4000;
// Not by `requestPermission`, which Chrome has too. An iPad calls itself a Mac.
const IS_IOS =
  /iPhone|iPad|iPod/.test(navigator.userAgent) ||
  (/Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);
// Every browser on iOS gives the opposite of what an accelerometer reads. Its gyroscope is right.
const SIGN = IS_IOS ? -1 : 1;

/** Why this page can have no sensors, or null. */
export function whyNoSensors() {
  if (!isSecureContext)
    return (
      "Browsers give motion sensors only to pages that come over HTTPS, and this one came over " +
      "HTTP. Put a TLS proxy in front of Saccule, and open its https:// address. " +
      "You can still watch a stream."
    );
  return window.DeviceMotionEvent ? null : "This browser has no motion sensors. Use a phone's.";
}

/** `force` is in m/s^2 with gravity, and `spin` in deg/s, or null if there is no gyroscope. */
function sampleOf({ timeStamp, accelerationIncludingGravity: force, rotationRate: rate }) {
  const forces = [force?.x, force?.y, force?.z];
  if (!forces.every(Number.isFinite)) return null;
  const spins = [rate?.alpha, rate?.beta, rate?.gamma]; // about x, y and z, unlike an orientation's
  return {
    stampMs: timeStamp,
    force: forces.map((value) => SIGN * value),
    spin: spins.every(Number.isFinite) ? spins : null,
  };
}

/** Calls `onSample` until `signal` aborts. */
export function listen(onSample, signal) {
  const pass = (event) => {
    const sample = sampleOf(event);
    if (sample) onSample(sample);
  };
  addEventListener("devicemotion", pass, { signal });
}

/** Resolves once the sensors give samples. iOS asks its user only if this is called in a tap. */
export async function openSensors() {
  const reason = whyNoSensors();
  if (reason) throw new Error(reason);
  const answer = await DeviceMotionEvent.requestPermission?.().catch(() => "prompt");
  if (answer === "denied")
    throw new Error(
      "The browser was refused the motion sensors. " +
        (IS_IOS
          ? "Close the browser fully, open this page again, and choose Allow."
          : "Allow motion sensors in its settings for this site."),
    );
  const signal = AbortSignal.timeout(FIRST_SAMPLE_MS);
  await new Promise((resolve, reject) => {
    listen(resolve, signal);
    signal.onabort = () =>
      reject(
        new Error(
          "No motion sensor answered. Open this page on a phone, and allow motion sensors in " +
            "the browser's settings for this site.",
        ),
      );
  });
}
