// Keeps the schematic and the two plots in step with the clock. Each trace's `meta` says what it follows.

import { drawn } from "../plots.js";

const STILL = matchMedia("(prefers-reduced-motion: reduce)");

function blend(values, place) {
  const low = Math.min(Math.floor(place), values.length - 1);
  return values[low] + (place - low) * ((values[low + 1] ?? values[low]) - values[low]);
}

function writeKey(area) {
  const key = Object.assign(document.createElement("span"), { className: "key", ariaHidden: "true" });
  for (const { name, line } of area.data.filter(({ meta }) => meta?.history)) {
    const entry = key.appendChild(Object.assign(document.createElement("span"), { textContent: name }));
    entry.style.borderBottom = `2px ${line.dash === "dot" ? "dotted" : "solid"} ${line.color}`;
  }
  area.previousElementSibling.append(key);
}

export class Charts {
  #charts = [];
  #lit = null;
  #restUntil = 0;

  constructor(root, thermometers, unitSeconds, onPoint) {
    Object.assign(this, { thermometers, unitSeconds });
    const watcher = new IntersectionObserver((changes) => {
      for (const { target, isIntersecting } of changes) this.#charts.find(({ area }) => area === target).isVisible = isIntersecting;
    });
    for (const area of root.querySelectorAll("[data-figure]")) {
      drawn(area).then(() => {
        this.#charts.push({ area, isVisible: true, sizes: area.data.map((trace) => trace.marker?.size) });
        watcher.observe(area);
        writeKey(area);
        area.on("plotly_hover", ({ points: [{ data: { meta }, pointIndex }] }) => onPoint(meta?.history ?? meta?.probes?.[pointIndex] ?? null));
        area.on("plotly_unhover", () => onPoint(null));
      });
    }
  }

  highlight(key) {
    this.#lit = key;
  }

  /** Redraw the stalest chart, and only one, so that the controls stay quick on a slow phone. */
  show(trajectory, time, now) {
    if (now < this.#restUntil) return;
    if (this.trajectory !== trajectory) Object.assign(this, { trajectory, spans: [false, true].map((withPast) => trajectory.span(this.thermometers, withPast)) });
    const stamp = `${trajectory.ahead.revision} ${time} ${this.#lit}`;
    const index = this.#charts.findIndex((chart) => chart.stamp !== stamp && (chart.isVisible || !chart.stamp));
    if (index < 0) return;
    const [chart] = this.#charts.splice(index, 1);
    this.#charts.push(Object.assign(chart, { stamp }));
    const began = performance.now();
    this.#redraw(chart, time);
    this.#restUntil = now + (STILL.matches ? 330 : 1.3 * (performance.now() - began));
  }

  #redraw({ area, sizes }, time) {
    const { trajectory } = this;
    const [low, lowestTop] = this.spans[Number(area.data.some((trace) => trace.meta?.history))];
    const high = Math.max(lowestTop, low + 10);
    const clock = [...trajectory.upTo("time_s", time), time].map((seconds) => seconds / this.unitSeconds);
    const layout = { ...area.layout };
    const data = area.data.map((old, index) => {
      const { live, probes, history } = old.meta ?? {};
      const trace = { ...old, marker: { ...old.marker, opacity: 1 } };
      if (live) {
        const read = live.keys.map((key) => trajectory.between(key, time));
        const values = live.at.map((place) => blend(read, place));
        if (live.attribute === "y") trace.y = values;
        else Object.assign(trace.marker, { color: values, cmin: low, cmax: high });
      }
      if (probes) trace.marker.size = probes.map((key) => sizes[index] + (key === this.#lit ? 9 : 0));
      if (history) {
        Object.assign(trace, { x: clock, y: [...trajectory.upTo(history, time), trajectory.between(history, time)] });
        Object.assign(trace, { line: { ...old.line, width: history === this.#lit ? 4 : 1.5 }, opacity: this.#lit && history !== this.#lit ? 0.3 : 1 });
        layout.xaxis = { ...layout.xaxis, autorange: false, range: [clock[0], Math.max(clock.at(-1), clock[0] + 10)] };
      }
      return trace;
    });
    if (!layout.meta?.schematic) layout.yaxis = { ...layout.yaxis, autorange: false, range: [low - 0.12 * (high - low), high + 0.14 * (high - low)] };
    Plotly.react(area, data, layout);
  }
}
