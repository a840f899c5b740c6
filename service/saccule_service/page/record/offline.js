// A service worker, so that the recording page can be reloaded with no network. The server's
// files come first, and the kept ones stand in for them. It leaves the API's calls alone.

const CACHE = "saccule-record";
const PATIENCE_MS = 3000;
const FILES = new URL("..", location).href;
let isOffline = false; // the page itself came from the cache, so its files must too

async function answer(request) {
  const isPage = request.mode === "navigate";
  const kept = await caches.match(request.url.split("#")[0], { cacheName: CACHE, ignoreVary: true });
  if (!kept) return fetch(request);
  if (isOffline && !isPage) return kept;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([fetch(request).catch(() => null), late]);
  const isSound = fresh && fresh.status < 500;
  if (isPage) isOffline = !isSound;
  return isSound ? fresh : kept;
}

addEventListener("install", () => skipWaiting());

// The page sends the addresses that it loaded. They are kept all together or not at all.
addEventListener("message", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(event.data)).catch(() => {}));
});

addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.mode === "navigate" || request.url.startsWith(FILES)) event.respondWith(answer(request));
});
