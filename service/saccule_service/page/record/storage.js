// Sessions on the phone. A session's small record is in localStorage, whose writes finish before a
// reload. Its samples are in IndexedDB, in numbered blocks of about a second.

const FORMAT = 1;
const SESSION = "saccule-session ";
const CURRENT = "saccule-current-session";
const JOURNAL = "saccule-unwritten-blocks";
const unwritten = new Map(); // blocks that IndexedDB has not confirmed yet
let database;

/** `onFailure` is called whenever something could not be stored. */
export const storage = { onFailure() {} };

function read(key) {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

function write(key, value) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    storage.onFailure();
  }
}

function opened() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("saccule-recordings", FORMAT);
    request.onupgradeneeded = () =>
      request.result.createObjectStore("blocks", { keyPath: ["session", "index"] });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function withBlocks(mode, ask) {
  try {
    const transaction = (await (database ??= opened())).transaction("blocks", mode);
    const request = ask(transaction.objectStore("blocks"));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } catch (error) {
    database = null; // a browser may drop the connection while the page is hidden
    throw error;
  }
}

export function saveSession(session) {
  write(SESSION + session.id, { ...session, format: FORMAT });
}

/** The newest first. Those of a later release are left alone. */
export function keptSessions() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(SESSION));
    return keys.sort().reverse().map(read).filter((session) => session?.format <= FORMAT);
  } catch {
    return [];
  }
}

export function currentSession() {
  const id = read(CURRENT);
  return keptSessions().find((session) => session.id === id);
}

export function setCurrent(session) {
  write(CURRENT, session?.id ?? null);
}

export async function deleteSession({ id }) {
  await withBlocks("readwrite", (blocks) => blocks.delete(IDBKeyRange.bound([id, 0], [id, Infinity])));
  write(SESSION + id, null);
  write(JOURNAL, null); // it may hold this session's last second
}

/** A block is `{session, index, rows}`. One that cannot be stored stays in memory. */
export async function saveBlock(block) {
  const key = `${block.session} ${block.index}`;
  unwritten.set(key, block);
  try {
    await withBlocks("readwrite", (blocks) => blocks.put(block));
    unwritten.delete(key);
  } catch {
    storage.onFailure();
  }
}

/** The rows of the blocks from `begin` up to but not including `end`. */
export async function readRows(id, begin, end) {
  const isWanted = ({ session, index }) => session === id && index >= begin && index < end;
  const held = [...unwritten.values()].filter(isWanted);
  const ask = (blocks) => blocks.getAll(IDBKeyRange.bound([id, begin], [id, end], false, true));
  const stored = held.length < end - begin ? await withBlocks("readonly", ask) : [];
  const byIndex = new Map([...stored, ...held].map(({ index, rows }) => [index, rows]));
  return [...byIndex].sort(([a], [b]) => a - b).flatMap(([, rows]) => rows);
}

/** For a page that may be about to go, since IndexedDB would not finish in time. */
export function writeJournal() {
  if (unwritten.size) write(JOURNAL, [...unwritten.values()]);
}

export async function replayJournal() {
  await Promise.all((read(JOURNAL) ?? []).map(saveBlock));
  if (!unwritten.size) write(JOURNAL, null);
}
