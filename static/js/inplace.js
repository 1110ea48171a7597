// Sends a form without leaving the page, so that what is typed in the other forms stays.

import { fetchWhenFree } from "./api.js";
import { saveDrafts } from "./drafts.js";

const announcer = Object.assign(document.createElement("p"), { className: "unseen", role: "status" });
let sending = Promise.resolve();

function complain(form, message) {
  form.querySelector(".failure")?.remove();
  if (message) form.append(Object.assign(document.createElement("p"), { className: "note bad failure", role: "alert", textContent: message }));
}

/** Replace each marked part, unless it has a stamp that has not changed: the student may be typing in it. */
function refresh(fresh, ownId) {
  for (const part of fresh.querySelectorAll("[data-refresh]")) {
    const old = document.getElementById(part.id);
    if (!old || old === part || (part.id !== ownId && part.dataset.refresh && part.dataset.refresh === old.dataset.refresh)) continue;
    const [typing, field] = [old, part].map((one) => one.querySelector("input[data-draft][data-unit]"));
    const hadFocus = typing === document.activeElement;
    old.replaceWith(part);
    if (part.id === ownId || !typing || !field) continue;
    field.value = typing.value;
    if (hadFocus) field.focus();
  }
}

function moveOn(own) {
  const field = "input:not([type=hidden]):enabled, select";
  const parts = [...document.querySelectorAll("li[data-refresh], form[data-refresh]")];
  const next = parts.slice(parts.indexOf(own)).find((part) => part.querySelector(field));
  (own.querySelector("[data-outcome][tabindex]") ?? next?.querySelector(field) ?? Object.assign(own, { tabIndex: -1 })).focus();
}

async function send(form, body) {
  const ownId = form.closest("[data-refresh]")?.id;
  const slow = setTimeout(() => complain(form, "Still waiting for the lab…"), 4000);
  let fresh;
  try {
    const response = await fetchWhenFree(form.action, { method: "POST", body }, () => complain(form, "The lab is busy. This will be sent again by itself."));
    fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    return complain(form, "The lab could not be reached. Send it again: a repeated answer costs no try.");
  } finally {
    clearTimeout(slow);
  }
  if (!fresh.querySelector("[data-refresh]")) return complain(form, fresh.querySelector("main p")?.textContent ?? "The lab did not answer. Send it again.");
  complain(form, "");
  const hadFocus = form.contains(document.activeElement);
  refresh(fresh, ownId);
  document.dispatchEvent(new Event("refreshed"));
  const own = ownId ? document.getElementById(ownId) : form;
  announcer.textContent = own.querySelector(".note.bad, [data-outcome]")?.textContent ?? "";
  if (ownId && hadFocus) moveOn(own);
}

const bodyOf = (form) => new URLSearchParams(new FormData(form));

function queue(form) {
  sending = sending.then(saveDrafts).then(() => send(form, bodyOf(form)));
}

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-inplace]")) return;
  event.preventDefault();
  queue(event.target);
});

for (const form of document.querySelectorAll("[data-autosave]")) {
  let timer;
  form.addEventListener("input", ({ target }) => {
    for (const copy of form.querySelectorAll("#written")) copy.textContent = target.value;
    clearTimeout(timer);
    timer = setTimeout(() => queue(form), 1500);
  });
  // If the last save did get through, sending the same text again changes nothing.
  addEventListener("pagehide", () => timer && navigator.sendBeacon(form.action, bodyOf(form)));
}

if (document.querySelector("[data-inplace]")) document.querySelector("main").append(announcer);
