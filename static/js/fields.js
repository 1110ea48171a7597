// Form fields: show how a typed number is read, and hide the fields that do not apply.

import { call } from "./api.js";

const waiting = new WeakMap();

function choiceButton(text) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  button.dataset.choice = "";
  return button;
}

async function echo(input, isFinished) {
  const note = document.getElementById(`${input.id}-note`);
  if (!input.isConnected) return; // It was answered while the echo waited.
  const { value: text, dataset: { unit, kind } } = input;
  let read = { message: note.dataset.hint, choices: [], values: [0] };
  try {
    if (text.trim()) read = await call("POST", "/numbers", { text, unit, several: kind === "list", difference: kind === "difference" });
  } catch {
    return; // The form is read again when it is sent.
  }
  const isHalfTyped = !isFinished && !read.values.length && !read.choices.length;
  if (input.value !== text || isHalfTyped) return;
  const shown = [read.message, ...read.choices].join(" ");
  if (note.textContent !== shown) note.replaceChildren(read.message, ...read.choices.flatMap((choice) => [" ", choiceButton(choice)]));
  input.setAttribute("aria-invalid", String(!read.values.length));
  note.classList.toggle("bad", !read.values.length);
}

function showWhatApplies(form) {
  for (const field of form.querySelectorAll("[data-when]")) {
    const conditions = Object.entries(JSON.parse(field.dataset.when));
    field.hidden = !conditions.every(([name, values]) => values.includes(form.elements[name].value));
  }
}

/** A folded section's summary names whatever in it will change the result. */
function summarise(form) {
  for (const section of form.querySelectorAll("[data-folded]")) {
    const changed = [...section.querySelectorAll(".field:not([hidden]) [data-default]")].filter(({ value, dataset }) => value.trim() !== dataset.default);
    const names = changed.map(({ labels }) => labels[0].firstChild.textContent.trim());
    section.querySelector("summary .quiet").textContent = names.length ? `In use: ${names.join(", ")}` : "";
  }
}

/** Typed properties, and the constants that came with them, belong to one fluid. They are put aside for another. */
function changeFluid(select) {
  const before = select.dataset.was ?? [...select.options].find((option) => option.defaultSelected)?.value;
  const name = [...select.options].find(({ value }) => value === before)?.text.toLowerCase();
  const properties = [...select.form.querySelectorAll("[name^='properties.']")];
  const hasOwn = properties.some(({ value, defaultValue, dataset }) => (value && value === defaultValue) || dataset[select.value]);
  select.dataset.was = select.value;
  for (const field of hasOwn ? [...properties, select.form.elements.beta_at, select.form.elements.gravity_m_s2] : []) {
    const note = document.getElementById(`${field.id}-note`);
    const old = (field.dataset[before] = field.value);
    field.value = field.dataset[select.value] ?? field.dataset.default;
    note.textContent = old !== field.value && field.value === field.dataset.default ? `Put aside with the values for ${name}` : note.dataset.hint;
  }
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-unit]")) return;
  clearTimeout(waiting.get(target));
  waiting.set(target, setTimeout(() => echo(target, document.activeElement !== target), 400));
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-unit]")) echo(target, true);
  if (!target.form) return;
  if (target.name === "fluid") changeFluid(target);
  showWhatApplies(target.form);
  summarise(target.form);
  if (target.form.getAttribute("action") === "#results") document.getElementById("results")?.classList.add("outdated");
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-choice]")) return;
  const input = target.closest(".field").querySelector("[data-unit]");
  input.value = target.textContent;
  input.focus();
  input.dispatchEvent(new Event("input", { bubbles: true }));
  echo(input, true);
});

// Going back restores a select's value without a change event.
addEventListener("pageshow", () => document.querySelectorAll("form").forEach(showWhatApplies));
document.querySelector("[aria-invalid=true]")?.focus();
