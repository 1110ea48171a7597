// Keeps what is typed and not yet checked. The server has it a moment later; until then, so does this tab's storage.

import { base } from "./api.js";

const attempt = document.querySelector("[data-attempt]")?.dataset.attempt;
const name = `drafts-${attempt}`;
let unsaved = {};
let timer;

function stash() {
  try {
    sessionStorage.setItem(name, JSON.stringify(unsaved));
  } catch {
    // A frame may have no storage.
  }
}

/** Resolves once the server has every draft so far, or cannot be reached. */
export async function saveDrafts() {
  clearTimeout(timer);
  const drafts = { ...unsaved };
  if (!Object.keys(drafts).length) return;
  const request = { method: "PUT", keepalive: true, headers: { "Content-Type": "application/json" }, body: JSON.stringify({ drafts }) };
  const response = await fetch(`${base}/api/v1/attempts/${attempt}/drafts`, { ...request, signal: AbortSignal.timeout(10_000) }).catch(() => null);
  if (!response || response.status >= 500 || response.status === 429) return void (timer = setTimeout(saveDrafts, 5000));
  for (const [key, text] of Object.entries(drafts)) if (unsaved[key] === text) delete unsaved[key];
  stash();
}

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.draft) return;
  unsaved[target.dataset.draft] = target.value;
  stash();
  clearTimeout(timer);
  timer = setTimeout(saveDrafts, 800);
});

// The next page can be drawn before the last request of this one has arrived.
try {
  unsaved = JSON.parse(sessionStorage.getItem(name)) ?? {};
} catch {
  // As above.
}
for (const field of document.querySelectorAll("[data-draft]:enabled")) {
  const text = unsaved[field.dataset.draft];
  if (text === undefined) continue;
  if (field.type === "radio") field.checked = field.value === text;
  else field.value = text;
}
saveDrafts();
addEventListener("pagehide", saveDrafts);
document.addEventListener("visibilitychange", saveDrafts);
