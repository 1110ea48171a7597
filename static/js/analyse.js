// The analysis page: take a dropped file, and update in place so that the chosen file stays chosen.

import { fetchWhenFree } from "./api.js";
import { drawn } from "./plots.js";
import "./stretches.js";

const $ = (id) => document.getElementById(id);
const form = $("analyse");
let latest;

async function send(submitter) {
  latest?.abort();
  const { signal } = (latest = new AbortController());
  $("progress").textContent = "Working…";
  if (submitter?.name) submitter.textContent = "Working…";
  let fresh;
  try {
    const onWait = () => ($("progress").textContent = "The lab is busy. This will be sent again by itself.");
    // Not for ever, in case it is this very file that stops the reader.
    const response = await fetchWhenFree(form.action, { method: "POST", body: new FormData(form, submitter), signal }, onWait, 5);
    fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    if (signal.aborted) return;
  }
  if (submitter?.name) submitter.textContent = "Analyse";
  if (!fresh?.getElementById("choices")) {
    $("progress").textContent = fresh?.querySelector("main p")?.textContent ?? "The readings could not be sent. Check your connection and their size, and try again.";
    return $("drop").scrollIntoView();
  }
  const focused = document.activeElement.id;
  $("progress").textContent = "";
  const drag = form.elements.drag?.value;
  for (const id of ["choices", "results"]) $(id).replaceWith(fresh.getElementById(id));
  if ($("source") && $("file").files.length) $("source").textContent = `File: ${$("file").files[0].name}. `;
  if (drag && form.elements.drag) form.elements.drag.value = drag;
  document.querySelectorAll("[data-figure]").forEach(drawn);
  document.dispatchEvent(new Event("refreshed"));
  (form.querySelector("[aria-invalid=true]") ?? ($("results").children.length ? $("results") : $(focused)))?.focus();
}

form.addEventListener("submit", (event) => {
  if (event.submitter?.name === "download") return;
  event.preventDefault();
  send(event.submitter);
});

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("#choices input")) return;
  event.preventDefault();
  send(form.elements.analyse);
});

form.addEventListener("change", ({ target }) => {
  if (target === $("file")) $("text").value = "";
  if (target === $("file") || /\.(unit|role)$|^(decimal_mark|sheet|rig)$/.test(target.name)) send();
  // Redrawing the form now would swallow the click on whatever the field was left for.
  if (target.name === "interval_s") setTimeout(() => $("progress").textContent || $("results").children.length || document.activeElement.name === "analyse" || send(), 300);
});

form.addEventListener("input", ({ target }) => target.name !== "drag" && $("outdated")?.removeAttribute("hidden"));

$("text").addEventListener("input", ({ inputType }) => {
  $("file").value = "";
  if (inputType === "insertFromPaste") send();
});

document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const one = new DataTransfer();
  one.items.add(event.dataTransfer.files[0]);
  $("file").files = one.files;
  $("file").dispatchEvent(new Event("change", { bubbles: true }));
});
