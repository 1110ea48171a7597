// The displays, which show the server's scans digit for digit.

import { formatClock } from "./clock.js";

const digits = (value, decimals) => value.toFixed(decimals).replace("-", "−");

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function showMeters({ meters, drift_decimals }, ahead, index) {
  for (const { key, decimals } of meters) setText(document.querySelector(`[data-meter="${key}"] b`), digits(ahead.readings[key][index], decimals));
  setText(document.getElementById("drift"), digits(ahead.drift_k_min[index], drift_decimals));
}

/** The plots' data for those who cannot see them: about twenty rows, newest first. */
export function showLog(trajectory, time) {
  const keys = [...document.querySelectorAll("#log [data-key]")].map((heading) => heading.dataset.key);
  const [times, ...columns] = ["time_s", ...keys].map((key) => trajectory.upTo(key, time));
  const body = document.querySelector("#log tbody");
  body.replaceChildren();
  for (let index = times.length - 1; index >= 0; index -= Math.ceil(times.length / 20)) {
    const row = body.insertRow();
    for (const text of [formatClock(times[index]), ...columns.map((values) => digits(values[index], 1))]) row.insertCell().textContent = text;
  }
}

/** A new row of the table in a line, for the recorder, which is in view when the table is not. */
export function rowOf({ meters }, { number, steady, powered, reading }) {
  const state = steady ? "steady" : powered ? "early: the rig was still drifting" : "with the power off";
  const values = meters.map(({ key, label, decimals, unit }) => (unit === "°C" ? `${label}\u00a0` : "") + digits(reading[key], decimals) + (unit === "°C" ? "" : `\u00a0${unit}`));
  const row = document.createElement("span");
  row.append(Object.assign(document.createElement("b"), { textContent: `Run ${number} recorded, ${state}.` }), ` ${values.join(", ")}\u00a0°C`);
  return row;
}
