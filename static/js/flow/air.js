// The air beside the tube: the server's solution, scaled to the wall's present temperature.

import { readNow } from "../bench/bench.js";
import { draw } from "../plots.js";
import { AirPicture, REACH_M } from "./air-picture.js";
import { fillTable, interpolate, revealWith, solve } from "./panel.js";

const $ = (id) => document.getElementById(id);
const { scales, colours, probe } = JSON.parse($("air").dataset.panel);
const slider = $("probe-height");
const height = readNow().specimen.height_m;
const picture = new AirPicture($("air").querySelector("canvas"), height, colours);
const say = (text) => ($("air-summary").textContent = text);
const isComputed = $("air").dataset.h === "computed";
let profile;
let field;
let asked = { key: "", at: 0 };
let shown = "";
let probedAt = 0;
let frame;

/** The layer for this temperature rise: at a height x and a distance y from the wall, θ and the two velocities. */
function layerFor(rise) {
  const [perMetre, speed, transition] = ["eta_per_m", "speed_m_s", "transition_m"].map((name) => interpolate(scales.rise_k, scales[name], rise));
  if (isComputed) return field && { transition, ...roundTube(perMetre / height ** 0.25, speed * height ** 0.5) };
  const along = (name, eta) => interpolate(profile.eta, profile[name], eta);
  return {
    transition,
    theta: (x, y) => along("temperature", (perMetre * y) / x ** 0.25),
    velocity(x, y) {
      const eta = (perMetre * y) / x ** 0.25;
      const slope = along("velocity", eta);
      return { up: speed * x ** 0.5 * slope, out: ((speed / (4 * perMetre)) * (eta * slope - 3 * along("stream", eta))) / x ** 0.25 };
    },
  };
}

/** From the marched field, whose distances are in 1/`perMetre` and whose speeds are in `speed`. */
function roundTube(perMetre, speed) {
  const rows = field.heights.map((_, row) => row);
  const at = (name, x, y) => {
    const place = interpolate(field.heights, rows, x / height);
    const [low, high] = [Math.floor, Math.ceil].map((round) => interpolate(field.distances, field[name][round(place)], perMetre * y));
    return low + (place % 1) * (high - low);
  };
  return {
    theta: (x, y) => at("temperature", x, y),
    velocity: (x, y) => ({ up: speed * at("up", x, y), out: (speed * at("out", x, y)) / (perMetre * height) }),
  };
}

/** March the layer again when the wall has changed enough to show, and at most every two seconds. */
function follow(rise, rises, now) {
  const grashof = Number((4 * interpolate(scales.rise_k, scales.eta_per_m, rise) ** 4 * height ** 3).toPrecision(1));
  const wall = rises.map((one) => Math.min(Math.max(Math.round((50 * one) / rise) / 50, 0.2), 5));
  const body = { grashof, prandtl: 0.705, slenderness: height / readNow().specimen.diameter_m, wall: rise < 8 ? [1] : wall };
  if (JSON.stringify(body) === asked.key || now < asked.at + 2000) return;
  asked = { key: JSON.stringify(body), at: now };
  solve("/flow/cylinder", body, say, () => false).then(
    (solved) => solved && ([field, shown, picture.rise] = [solved, "", null]),
    (error) => field || say(error.message),
  );
}

function showProbe(layer, ambient, rise) {
  const x = slider.valueAsNumber / 1000;
  const ys = Array.from({ length: 61 }, (_, index) => (REACH_M * index) / 60);
  const speeds = ys.map((y) => (layer ? layer.velocity(x, y).up : 0));
  const temperatures = ys.map((y) => ambient + (layer ? rise * layer.theta(x, y) : 0));
  const millimetres = ys.map((y) => 1000 * y);
  const data = [speeds, temperatures].map((y, index) => ({ ...probe.data[index], x: millimetres, y }));
  draw($("probe").querySelector(".plot-area"), structuredClone({ data, layout: probe.layout }));
  fillTable($("probe"), millimetres.map((y, index) => [y.toFixed(1), speeds[index].toFixed(3), temperatures[index].toFixed(1)]).filter((_, index) => index % 4 === 0));
  slider.nextElementSibling.textContent = `${slider.value} mm`;
  if (!layer) return say(rise >= 1 ? "Solving…" : "The tube is at room temperature, so the air is still. Switch the power on.");
  const fastest = Math.max(...speeds);
  say(
    `Here the air is fastest ${millimetres[speeds.indexOf(fastest)].toFixed(1)} mm from the wall, at ${fastest.toFixed(2)} m/s. ` +
      `Turbulence is expected from ${layer.transition.toFixed(2)} m up, where Ra reaches 10⁹` +
      (layer.transition > height ? ": above the top of this tube." : ". Above that, this picture no longer holds."),
  );
}

function play(before) {
  frame = requestAnimationFrame((now) => {
    if ($("air").hidden) return;
    const { surface, probes, read } = readNow();
    const rise = Math.round(2 * (surface - read("ambient_c"))) / 2;
    if (isComputed && rise >= 1) follow(rise, probes.map((wall) => wall - read("ambient_c")), now);
    const layer = rise >= 1 ? layerFor(rise) : null;
    picture.show(layer, rise, slider.valueAsNumber / 1000, Math.min(now - before, 100) / 1000);
    if (shown !== `${rise} ${slider.value}` && now > probedAt + 150) {
      [shown, probedAt] = [`${rise} ${slider.value}`, now];
      showProbe(layer, read("ambient_c"), rise);
    }
    play(now);
  });
}

picture.canvas.addEventListener("click", ({ offsetY }) => (slider.value = 1000 * picture.heightAt(offsetY)));
revealWith($("show-air"), $("air"), async () => {
  try {
    if (!isComputed) profile ??= await solve("/flow/plate", { prandtl: 0.71 }, say);
  } catch (error) {
    return say(error.message);
  }
  cancelAnimationFrame(frame);
  play(performance.now());
});
