// The air in the pipe: the server's solution for the manometer's flow, scaled to the wall's present temperature.

import { readNow } from "../bench/bench.js";
import { draw } from "../plots.js";
import { fillTable, interpolate, revealWith, solve } from "./panel.js";

const $ = (id) => document.getElementById(id);
const panel = JSON.parse($("stream").dataset.panel);
const { diameter_m, length_m } = readNow().specimen;
const [along, across] = [$("probe-along"), $("probe-across")];
const say = (text) => ($("air-summary").textContent = text);
const mirrored = (values, sign = 1) => [...values.map((value) => (sign > 0 ? value : -value)).reverse(), ...values];
let solved = { reynolds: 0 };
let shown = "";
let isBusy = false;

function paint({ flow, reynolds }, inlet, rise) {
  const [xs, radii] = [flow.positions.map((bores) => 1000 * diameter_m * bores), flow.radii.map((share) => 500 * diameter_m * share)];
  const walls = flow.temperature.map((row) => row.at(-1));
  const perUnit = (5 * rise) / [0.1, 0.3, 0.5, 0.7, 0.9].reduce((sum, share) => sum + interpolate(xs, walls, 1000 * length_m * share), 0);
  const columns = radii.map((_, column) => flow.temperature.map((row) => inlet + perUnit * row[column]));
  const [x, r] = [along.valueAsNumber, across.valueAsNumber];
  const temperatures = columns.map((column) => interpolate(xs, column, x));
  const speeds = flow.velocity.map((share) => (share * panel.speed_m_s * reynolds) / panel.reynolds);

  const marks = { type: "scatter", x: [x, x, x], y: [-radii.at(-1), r, radii.at(-1)], line: { color: "#fff", width: 1 }, marker: { size: [0, 10, 0], color: "#fff", opacity: 1 }, hoverinfo: "skip" };
  const field = { ...panel.field.data[0], x: xs, y: mirrored(radii, -1), z: mirrored(columns) };
  const layout = structuredClone(panel.field.layout);
  Object.assign(layout.xaxis, { range: [0, xs.at(-1)] });
  Object.assign(layout.yaxis, { range: [-radii.at(-1), radii.at(-1)] });
  draw($("stream-field"), { data: [field, marks], layout });
  const data = [speeds, temperatures].map((y, index) => ({ ...panel.probe.data[index], x: mirrored(radii, -1), y: mirrored(y) }));
  draw($("probe").querySelector(".plot-area"), structuredClone({ data, layout: panel.probe.layout }));
  fillTable($("probe"), radii.map((radius, index) => [radius.toFixed(2), speeds[index].toFixed(2), temperatures[index].toFixed(1)]).filter((_, index) => index % 4 === 0));
  const regime = reynolds < 2300 ? "laminar" : reynolds < 4000 ? "in transition" : "turbulent";
  const entry = interpolate(xs, flow.local_nusselt, x) / flow.outlet_nusselt;
  say(`The flow is ${regime}. The probe reads ${interpolate(radii, temperatures, r).toFixed(1)} °C and ${interpolate(radii, speeds, r).toFixed(1)} m/s. Here h is ${entry.toFixed(2)} times its value at the outlet.`);
}

async function follow() {
  if ($("stream").hidden || isBusy) return;
  for (const slider of [along, across]) slider.nextElementSibling.textContent = `${slider.value} mm`;
  const { surface, read } = readNow();
  const reynolds = Number((panel.reynolds * Math.max(read("manometer_mm"), 0) ** 0.5).toPrecision(2));
  const rise = Math.max(Math.round(surface - read("ambient_c")), 0);
  $("stream").classList.toggle("stale", !reynolds);
  if (!reynolds) return (shown = ""), say("The manometer shows no flow. The blower needs the power on and the valve open.");
  isBusy = true;
  try {
    if (Math.abs(reynolds / solved.reynolds - 1) > 0.03) solved = { reynolds, flow: await solve("/flow/pipe", { reynolds, prandtl: panel.prandtl, slenderness: length_m / diameter_m }, say) };
    const key = `${solved.reynolds} ${rise} ${along.value} ${across.value}`;
    if (key !== shown) paint(solved, read("ambient_c"), rise);
    shown = key;
  } catch (error) {
    say(error.message);
  }
  isBusy = false;
}

for (const slider of [along, across]) slider.addEventListener("input", follow);
revealWith($("show-air"), $("stream"), follow);
setInterval(follow, 700);
