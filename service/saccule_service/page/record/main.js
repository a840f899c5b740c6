// The recording page: its menu, and which screen is open.

import { button, el, fill } from "../dom.js";
import { duration } from "../format.js";
import { newSession } from "./recorder.js";
import { openSensors, whyNoSensors } from "./sensors.js";
import { SessionScreen } from "./session_screen.js";
import {
  currentSession,
  deleteSession,
  keptSessions,
  replayJournal,
  saveSession,
  setCurrent,
  storage,
} from "./storage.js";
import { saveZip } from "./study_zip.js";
import { watchScreen, watchedId } from "./watch.js";

const [home, trouble, screen, menu, setup, kept, watch] = [
  "home", "trouble", "screen", "menu", "setup", "kept", "watch",
].map((id) => document.getElementById(id));
const NOT_STORED =
  "The browser would not store the recording, so a reload would lose some of it. Keep this page " +
  "open until you have saved the zip. Then free some space, or leave private browsing.";
let lasting = whyNoSensors(); // trouble that no action ends

function complain(message = lasting) {
  trouble.hidden = !message;
  trouble.textContent = message;
}

async function attempt(action) {
  complain();
  try {
    await action();
  } catch (error) {
    complain(error.message);
    scrollTo(0, 0);
  }
}

function show(elements) {
  fill(screen, elements ?? []);
  menu.hidden = Boolean(elements);
  home.hidden = Boolean(elements);
}

function keptLine(session) {
  const then = (action) => () => attempt(action).then(showMenu);
  const question = session.isSaved ? "Delete it from this phone?" : "It has not been saved. Delete it?";
  const when = new Date(session.startedMs).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return el(
    "div.line",
    {},
    el(
      "p",
      {},
      [session.person, session.condition].filter(Boolean).join(", "),
      el("small", {}, `${when}, ${duration(session.lastS)}${session.isSaved ? "" : ", not saved"}`),
    ),
    button("Save zip", then(() => saveZip(session))),
    button("Delete", then(() => confirm(question) && deleteSession(session))),
  );
}

function showMenu() {
  const sessions = keptSessions();
  fill(kept, el("h3", {}, "On this phone"), sessions.map(keptLine));
  kept.hidden = !sessions.length;
  show(null);
}

function showSession(session) {
  setCurrent(session);
  const onDone = () => {
    setCurrent(null);
    showMenu();
  };
  show(new SessionScreen(session, attempt, onDone).elements);
}

async function start() {
  const { person, condition, view, mssq, interval_s: interval, blind } = setup.elements;
  await openSensors();
  if (menu.hidden) return; // a second tap
  const session = newSession({
    person: person.value.trim(),
    condition: condition.value.trim(),
    view: view.value,
    mssq: mssq.value ? Number(mssq.value) : null,
    intervalS: Number(interval.value),
    isBlind: blind.checked,
  });
  saveSession(session);
  navigator.storage?.persist?.(); // or a browser that is short of space may clear it
  showSession(session);
}

/** Resolves once no other tab records, since two would write over each other's samples. */
function aloneHere() {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve();
    const note = el("p.card", {}, "The recording page is open in another tab. Go on there, or close it.");
    const timer = setTimeout(() => show([note]), 500);
    navigator.locks
      .request("saccule-record", () => {
        clearTimeout(timer);
        resolve();
        return new Promise(() => {}); // held until the page goes
      })
      .catch(resolve);
  });
}

async function keepForOffline() {
  const address = new URL("offline.js", import.meta.url).href;
  const policy = window.trustedTypes?.createPolicy("offline", { createScriptURL: () => address });
  await navigator.serviceWorker.register(policy?.createScriptURL("") ?? address, { scope: "record" });
  const files = new URL("..", import.meta.url).href;
  const loaded = performance.getEntriesByType("resource").map(({ name }) => name);
  const addresses = [location.href.split("#")[0], ...loaded.filter((name) => name.startsWith(files))];
  (await navigator.serviceWorker.ready).active.postMessage([...new Set(addresses)]);
}

function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(action);
  });
}

storage.onFailure = () => complain((lasting = NOT_STORED));
onSubmit(setup, start);
onSubmit(watch, () => {
  const given = watch.elements.stream.value.trim();
  location.hash = new URLSearchParams({ stream: watchedId(given) ?? given });
});
addEventListener("hashchange", () => location.reload());

if (watchedId(location.href)) {
  show(watchScreen(watchedId(location.href)));
} else {
  complain();
  setup.hidden = Boolean(whyNoSensors());
  await aloneHere();
  await replayJournal();
  const session = currentSession();
  if (session) showSession(session);
  else showMenu();
  keepForOffline().catch(() => {}); // then only a reload needs the network
}
