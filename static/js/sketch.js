// Graph paper. The boxes under the graph hold each point; the dots on it are buttons that move them.

import "./drafts.js";
import { drawn } from "./plots.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const started = new WeakSet();

const numberIn = ({ value }) => (value.trim() ? Number(value.replace(",", ".").replace("−", "-").replace(/\s*[x×*]\s*10\^/, "e")) : NaN);
const written = (value) => (Math.abs(value) >= 1e5 ? value.toExponential(3).replace("e+", "e") : String(Number(value.toPrecision(4))));

class Sketch {
  constructor(sheet) {
    const [paper, area, answer] = [".paper", ".plot-area", "[name=answer]"].map((part) => sheet.querySelector(part));
    const pairs = [...sheet.querySelectorAll(".coordinates li")].map((row) => [...row.querySelectorAll("input")]);
    Object.assign(this, { paper, area, answer, pairs, isLine: JSON.parse(sheet.dataset.line) });
    answer.value.split(";").forEach((pair, index) => pair.split("|").forEach((text, axis) => pairs[index]?.[axis] && (pairs[index][axis].value = text.trim())));
    for (const box of pairs.flat()) box.addEventListener("input", () => this.#changed());
    drawn(area).then(() => this.#ready());
  }

  get #axes() {
    return [this.area._fullLayout.xaxis, this.area._fullLayout.yaxis];
  }

  #ready() {
    this.line = this.paper.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
    this.dots = this.pairs.map((_, index) => this.#dot(index));
    this.area.on("plotly_afterplot", () => this.#show());
    this.paper.addEventListener("click", (event) => {
      if (event.target.closest(".dot")) return;
      const at = this.#pixels(event);
      const away = this.pairs.map((_, index) => Math.hypot(...this.#place(index).map((pixel, axis) => pixel - at[axis])));
      const index = away.some(Number.isNaN) ? away.findIndex(Number.isNaN) : away.indexOf(Math.min(...away));
      this.#move(index, at);
      this.dots[index].focus({ preventScroll: true });
    });
    this.#show();
  }

  #dot(index) {
    const dot = Object.assign(document.createElement("button"), { type: "button", className: "dot" });
    dot.addEventListener("pointerdown", (down) => {
      const held = this.#place(index).map((pixel, axis) => pixel - this.#pixels(down)[axis]);
      dot.setPointerCapture(down.pointerId);
      dot.onpointermove = (event) => this.#move(index, this.#pixels(event).map((pixel, axis) => pixel + held[axis]));
    });
    dot.addEventListener("lostpointercapture", () => (dot.onpointermove = null));
    dot.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      this.#move(index, this.#place(index).map((pixel, axis) => pixel + ARROWS[event.key][axis] * (event.shiftKey ? 10 : 1)));
    });
    return this.paper.appendChild(dot);
  }

  #pixels({ clientX, clientY }) {
    const { left, top } = this.area.getBoundingClientRect();
    return this.#axes.map((axis, index) => [clientX - left, clientY - top][index] - axis._offset);
  }

  #place(index) {
    return this.#axes.map((axis, which) => (Number.isNaN(numberIn(this.pairs[index][which])) ? NaN : axis.d2p(numberIn(this.pairs[index][which]))));
  }

  #move(index, pixels) {
    this.#axes.forEach((axis, which) => (this.pairs[index][which].value = written(axis.p2d(Math.min(Math.max(pixels[which], 0), axis._length)))));
    this.#changed();
  }

  #changed() {
    this.answer.value = this.pairs.map((pair) => pair.map(({ value }) => value.replace(/[|;]/g, "")).join(" | ")).join("; ");
    this.answer.dispatchEvent(new Event("input", { bubbles: true }));
    if (this.dots) this.#show();
  }

  #show() {
    const [across, up] = this.#axes;
    const places = this.pairs.map((_, index) => this.#place(index));
    this.dots.forEach((dot, index) => {
      const [x, y] = places[index];
      dot.hidden = !(x > -2 && x < across._length + 2 && y > -2 && y < up._length + 2);
      dot.ariaLabel = `Point ${index + 1}, at ${this.pairs[index].map(({ value }) => value).join(", ")}`;
      dot.dataset.at = this.pairs[index].map(({ value }) => value).join(", ");
      dot.classList.toggle("leftward", x > across._length / 2);
      Object.assign(dot.style, { left: `${across._offset + x}px`, top: `${up._offset + y}px` });
    });
    Object.assign(this.line.style, { left: `${across._offset}px`, top: `${up._offset}px`, width: `${across._length}px`, height: `${up._length}px` });
    const [[x0, y0], [x1, y1]] = places;
    const slope = (y1 - y0) / (x1 - x0);
    this.line.innerHTML = this.isLine && Number.isFinite(slope) ? `<path d="M0 ${y0 - slope * x0}l${across._length} ${slope * across._length}"/>` : "";
  }
}

function start() {
  for (const sheet of document.querySelectorAll(".sketch .sheet")) {
    if (!started.has(sheet)) new Sketch(sheet);
    started.add(sheet);
  }
}

start();
document.addEventListener("refreshed", start);
