// The API key. It is asked for only when the server wants one, and lasts as long as the tab.

const ITEM = "saccule-api-key";
const form = document.querySelector("#key");
let key = null;
let waiting = [];

try {
  key = sessionStorage.getItem(ITEM);
} catch {
  // With storage blocked, the key lasts until the page is reloaded.
}

export function storedKey() {
  return key;
}

/** Resolves once there is another key to try than the one that was refused. */
export async function askForKey(refused) {
  if (key !== refused) return;
  form.querySelector("p").textContent = refused
    ? "The server refused that key. Check it and enter it again."
    : "This server needs an API key. It is kept only in this tab, and is never part of a link.";
  form.hidden = false;
  form.elements.key.focus();
  await new Promise((resolve) => waiting.push(resolve));
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  key = form.elements.key.value.trim();
  form.reset();
  form.hidden = true;
  waiting.forEach((resolve) => resolve());
  waiting = [];
  try {
    sessionStorage.setItem(ITEM, key);
  } catch {
    // As above.
  }
});
