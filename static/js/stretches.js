// Dragging across a log's plot fills in the fields that choose a stretch of it, and the plot shades what they leave out.

import { drawn } from "./plots.js";

const form = document.getElementById("analyse");
const area = () => document.querySelector("#choices:has(#dragging) #raw .plot-area");
const ends = (name) => ["from", "to"].map((end) => form.elements[`${name}.${end}_s`]);
const gaps = () => [...form.querySelectorAll("[name^='leave_out.'][name$='.from_s']")].map(({ name }) => ends(name.replace(".from_s", "")));

const announce = (field) => field.dispatchEvent(new Event("input", { bubbles: true }));

async function shade() {
  if (!area()) return;
  const plot = await drawn(area());
  const [low, high] = plot._fullLayout.xaxis.range;
  const read = (pair) => pair.map(({ value }, end) => (value.trim() ? Number(value.replace(",", ".")) : end ? high : low));
  const [from, to] = read(ends("keep"));
  const spans = [[low, from], [to, high], ...gaps().filter((pair) => pair.some(({ value }) => value)).map(read)];
  const shapes = spans.filter(([x0, x1]) => x0 < x1).map(([x0, x1]) => ({ type: "rect", yref: "paper", x0, x1, y0: 0, y1: 1, fillcolor: "rgba(134,143,153,0.35)", line: { width: 0 } }));
  Plotly.relayout(plot, { shapes, "xaxis.range": [low, high] });
}

form.addEventListener("pointerdown", (down) => {
  const plot = area();
  if (!plot?._fullLayout || !plot.contains(down.target) || down.target.closest(".legend") || down.button) return;
  const { range, _offset, _length } = plot._fullLayout.xaxis;
  const digits = Math.max(0, 3 - Math.floor(Math.log10(range[1] - range[0])) - 1);
  const share = (x) => Math.min(Math.max((x - plot.getBoundingClientRect().left - _offset) / _length, 0), 1);
  const pair = form.elements.drag.value === "keep" ? ends("keep") : (gaps().find((one) => !one[0].value && !one[1].value) ?? gaps().at(-1));
  const done = new AbortController();
  addEventListener("pointermove", ({ clientX }) => {
    if (Math.abs(clientX - down.clientX) < 6) return;
    const shares = [down.clientX, clientX].map(share).sort((a, b) => a - b);
    pair.forEach((field, end) => (field.value = (range[0] + shares[end] * (range[1] - range[0])).toFixed(digits)));
    pair[0].closest("details")?.setAttribute("open", "");
    announce(pair[0]);
  }, { signal: done.signal });
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => done.abort(), { signal: done.signal });
});

form.addEventListener("click", ({ target }) => {
  if (target.id !== "whole") return;
  for (const field of [ends("keep"), ...gaps()].flat()) field.value = "";
  announce(ends("keep")[0]);
});

form.addEventListener("input", ({ target }) => /^(keep|leave_out)\./.test(target.name) && shade());
document.addEventListener("refreshed", shade);
shade();
