// The bench. The server works out the trajectory ahead; this plays it, and asks again only when something is touched.

import { base, call, fetchWhenFree } from "../api.js";
import { Charts } from "./charts.js";
import { Clock, formatClock } from "./clock.js";
import { Link } from "./link.js";
import { rowOf, setText, showLog, showMeters } from "./meters.js";
import { Trajectory } from "./trajectory.js";

const $ = (id) => document.getElementById(id);
const root = $("bench");
const bench = JSON.parse(root.dataset.bench);
const path = `/attempts/${bench.id}`;
const dials = [...root.querySelectorAll("[data-dial]")];
const switches = [...root.querySelectorAll("[data-switch]")];
const thermometers = bench.meters.filter(({ unit }) => unit === "°C").map(({ key }) => key);

let trajectory = new Trajectory(bench.trajectory, bench.past);
let controls = bench.controls;
let isOffline = false;
let unsent = {};
let unsentTimer;

const clock = new Clock(`clock-${bench.id}`, bench.clock_s, Number($("speed").value));
const charts = new Charts(root, thermometers, bench.unit_s, highlight);
const link = new Link({
  onOutage: (outage) => (isOffline = outage),
  onRefusal(refusal) {
    say(refusal.message, true);
    if (refusal.status !== 409) return showControls();
    link.run(async () => {
      adopt(await call("GET", `${path}/bench`));
      await refreshTable();
    });
  },
});

/** A refusal stays until the student next does something. */
function say(words, isRefusal = false) {
  $("status").replaceChildren(words);
  $("status").classList.toggle("bad", isRefusal);
}

function mention(words) {
  if (!$("status").classList.contains("bad")) say(words);
}

function highlight(key) {
  charts.highlight(key);
  for (const meter of root.querySelectorAll("[data-meter]")) meter.classList.toggle("lit", meter.dataset.meter === key);
}

function showSetting(dial) {
  const text = `${dial.value.replace("-", "−")} ${dial.dataset.dial}`;
  dial.nextElementSibling.textContent = text;
  dial.setAttribute("aria-valuetext", text);
}

function showControls() {
  if (link.pending > 1 || Object.keys(unsent).length) return; // the student has moved on already
  $("power").setAttribute("aria-checked", controls.on);
  for (const dial of dials) showSetting(Object.assign(dial, { value: controls[dial.id] }));
  for (const box of switches) box.checked = controls[box.id];
}

function adopt(reply) {
  if (JSON.stringify(reply.specimen) !== JSON.stringify(bench.specimen)) {
    location.hash = "changed";
    return location.reload();
  }
  trajectory = trajectory.followedBy(reply.trajectory, thermometers);
  controls = reply.controls;
  clock.time = Math.max(clock.time, reply.clock_s);
  showControls();
}

function sendControls() {
  clearTimeout(unsentTimer);
  if (!Object.keys(unsent).length) return;
  const change = { time_s: clock.time, controls: unsent };
  unsent = {};
  recordingAt = null;
  if ($("status").classList.contains("bad")) say("");
  link.run(async () => adopt(await call("POST", `${path}/controls`, change)));
}

async function refreshTable() {
  const response = await fetchWhenFree(`${base}${path}/table`);
  if (!response.ok) throw new Error(response.statusText);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const id of ["procedure", "table"]) $(id).replaceWith(fresh.getElementById(id));
}

function show(now) {
  clock.time = Math.min(clock.time, trajectory.end);
  const { ahead } = trajectory;
  const index = trajectory.index(clock.time);
  const drift = ahead.drift_k_min[index];
  const hasTripped = ahead.trip !== null && clock.time >= ahead.trip.time_s;
  const isLive = controls.on && !hasTripped && controls.voltage_v !== 0;
  const isSteady = Math.abs(drift) < bench.steady_k_min;
  const state = !isSteady ? (drift > 0 ? "Warming" : "Cooling") : isLive && index > 0 ? "Steady" : isLive ? "Starting" : "Off";

  showMeters(bench, ahead, index);
  setText($("clock"), formatClock(clock.time));
  setText($("pause"), clock.running ? "Pause" : "Run");
  if (state === "Steady" && $("lamp").dataset.state !== state) mention(`The rig is steady.${document.querySelector("[data-kind=record]:not(.done)") ? " Press Record." : ""}`);
  else if (state !== "Steady" && $("lamp").dataset.state === "Steady") mention(isLive ? "The rig is settling again." : "The power is off.");
  setText($("lamp"), ($("lamp").dataset.state = state));
  if (isLive) document.querySelector("[data-kind=switch]").classList.add("done");
  if (state === "Steady") document.querySelector("[data-kind=wait]").classList.add("done");

  const outage = "The lab is busy or cannot be reached, so the clock is paused. Stay on this page: it will carry on by itself, and lose nothing.";
  const alarm = isOffline ? outage : hasTripped ? ahead.trip.message : "";
  setText($("alarm"), alarm);
  $("alarm").hidden = !alarm;
  $("power").classList.toggle("tripped", Boolean(hasTripped));
  charts.show(trajectory, clock.time, now);
}

function play(before) {
  requestAnimationFrame((now) => {
    if (!link.pending) clock.tick(Math.max(now - before, 0) / 1000);
    show(now);
    play(now);
  });
}

/** The choice can be changed until the power goes on. */
function sendPrediction() {
  const option = $("prediction")?.value;
  $("predict")?.remove();
  if (option) link.run(() => call("POST", `${path}/prediction`, { option: Number(option) }).then(refreshTable));
}

for (const box of switches) {
  box.addEventListener("change", () => {
    unsent[box.id] = box.checked;
    sendControls();
  });
}

$("power").addEventListener("click", () => {
  sendPrediction();
  unsent.on = $("power").getAttribute("aria-checked") !== "true";
  $("power").setAttribute("aria-checked", unsent.on);
  clock.running ||= unsent.on;
  sendControls();
});

for (const dial of dials) {
  dial.addEventListener("input", () => showSetting(dial));
  dial.addEventListener("change", () => {
    unsent[dial.id] = dial.valueAsNumber;
    clearTimeout(unsentTimer);
    unsentTimer = setTimeout(sendControls, 250); // a held arrow key makes one change, not thirty
  });
}

$("pause").addEventListener("click", () => (clock.running = !clock.running));
$("speed").addEventListener("change", () => (clock.speed = Number($("speed").value)));
$("skip").addEventListener("click", () => {
  sendControls();
  clock.time += Number($("skip").value);
});

let recordingAt = null;
$("record").addEventListener("click", () => {
  const time = clock.time;
  if (link.pending && time === recordingAt && !Object.keys(unsent).length) return; // a second tap while the first is on its way
  sendControls();
  recordingAt = time;
  link.run(async () => {
    const { runs, recorded, warnings } = await call("POST", `${path}/runs`, { time_s: time, revision: trajectory.ahead.revision });
    await refreshTable();
    if (warnings.length) return say(warnings[0].message, true);
    say(rowOf(bench, runs.find(({ number }) => number === recorded)));
    document.querySelector(`[data-run="${recorded}"]`)?.classList.add("new");
  });
});

// Leaving would drop whatever has not been sent. A link waits for it, and in an outage the browser asks.
addEventListener("beforeunload", (event) => isOffline && link.pending && event.preventDefault());
document.addEventListener("click", (event) => {
  const { href, target, hash } = event.target.closest("a") ?? {};
  if (!href || target || hash || event.ctrlKey || event.metaKey || event.shiftKey || isOffline) return;
  sendControls();
  if (!link.pending) return;
  event.preventDefault();
  link.run(async () => location.assign(href));
});

// The second click of a double click would land on the row that has moved up.
let isTableChanging = false;
document.addEventListener("click", ({ target: { dataset: { drop, restore } }, detail }) => {
  if (!(drop ?? restore) || detail > 1 || isTableChanging) return;
  isTableChanging = true;
  link.run(async () => {
    const refused = await call(drop ? "DELETE" : "POST", drop ? `${path}/runs/${drop}` : `${path}/runs/${restore}/restore`).then(
      () => "",
      (error) => (error.status < 429 ? error.message : Promise.reject(error)),
    );
    await refreshTable();
    if (!refused) say(drop ? `Run ${drop} was dropped.` : `Run ${restore} is back in the table.`);
    Object.assign($("table-note"), { textContent: refused, hidden: !refused });
    (document.querySelector(`[data-restore="${drop}"]`) ?? $("table")).focus({ preventScroll: !drop });
    isTableChanging = false;
  });
});

for (const meter of root.querySelectorAll("button[data-meter]")) {
  for (const type of ["pointerenter", "focus"]) meter.addEventListener(type, () => highlight(meter.dataset.meter));
  for (const type of ["mouseleave", "blur"]) meter.addEventListener(type, () => highlight(null));
}

$("log").addEventListener("toggle", () => showLog(trajectory, clock.time));
$("specimen")?.addEventListener("submit", ({ target }) => (target.elements.time_s.value = Math.floor(clock.time)));
$("speed").value = clock.speed;

/** For panels that follow the rig: the mean of the specimen's thermocouples, and any other meter, now. */
export function readNow() {
  const read = (key) => trajectory.between(key, clock.time);
  const probes = bench.meters.filter(({ position_m }) => position_m !== null).map(({ key }) => read(key));
  return { surface: probes.reduce((sum, value) => sum + value) / probes.length, probes, read, specimen: bench.specimen };
}

if (location.hash === "#changed") {
  say("The specimen had been changed in another tab, so nothing was recorded. This is the bench as it is now.", true);
  history.replaceState(null, "", location.pathname + location.search);
}
showControls();
root.dataset.ready = "";
play(performance.now());
