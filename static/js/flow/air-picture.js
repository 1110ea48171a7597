// Paints the boundary layer: the wall on the left, the temperature as colour, and tracers carried by the flow.

import { interpolate } from "./panel.js";

export const REACH_M = 0.04;
const SLOW_MOTION = 0.25;
const STILL = matchMedia("(prefers-reduced-motion: reduce)");
const MARGIN = { left: 62, right: 14, top: 26, bottom: 42 };
const FIELD = { width: 96, height: 160 };

export class AirPicture {
  constructor(canvas, height, colours) {
    Object.assign(this, { canvas, height, field: new OffscreenCanvas(FIELD.width, FIELD.height) });
    const stops = colours.map(([at]) => at);
    const channels = [1, 3, 5].map((start) => colours.map(([, hex]) => parseInt(hex.slice(start, start + 2), 16)));
    this.colourOf = (share) => channels.map((channel) => interpolate(stops, channel, share));
    this.tracers = Array.from({ length: 260 }, () => ({ x: height * Math.random(), y: REACH_M * Math.random() ** 1.5 }));
  }

  get box() {
    const { clientWidth, clientHeight } = this.canvas;
    return { ...MARGIN, width: clientWidth - MARGIN.left - MARGIN.right, height: clientHeight - MARGIN.top - MARGIN.bottom };
  }

  heightAt(offsetY) {
    return this.height * (1 - (offsetY - MARGIN.top) / this.box.height);
  }

  show(layer, rise, probe, seconds) {
    const { canvas, box } = this;
    if (rise !== this.rise) this.#paintField(layer);
    this.rise = rise;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d");
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.drawImage(this.field, box.left, box.top, box.width, box.height);
    const place = (x, y) => [box.left + (box.width * y) / REACH_M, box.top + box.height * (1 - x / this.height)];
    if (layer) this.#drawTracers(pen, layer, place, STILL.matches ? 0 : seconds * SLOW_MOTION);
    this.#drawLabels(pen, layer, probe, place);
  }

  #paintField(layer) {
    const image = new ImageData(FIELD.width, FIELD.height);
    for (let row = 0; row < FIELD.height; row++) {
      for (let column = 0; column < FIELD.width; column++) {
        const theta = layer?.theta(this.height * (1 - (row + 0.5) / FIELD.height), (REACH_M * column) / FIELD.width) ?? 0;
        image.data.set([...this.colourOf(Math.max(theta, 0)), 255], 4 * (row * FIELD.width + column));
      }
    }
    this.field.getContext("2d").putImageData(image, 0, 0);
  }

  /** Each is a streak whose length shows its speed, so a still picture says as much as a moving one. */
  #drawTracers(pen, layer, place, seconds) {
    Object.assign(pen, { strokeStyle: "rgb(255 255 255 / 80%)", lineWidth: 1.5, lineCap: "round" });
    pen.beginPath();
    for (const tracer of this.tracers) {
      const { up, out } = layer.velocity(Math.max(tracer.x, 1e-3), tracer.y);
      tracer.x += up * seconds;
      tracer.y = Math.max(tracer.y + out * seconds, 0);
      if (tracer.x > this.height) Object.assign(tracer, { x: this.height * Math.random() ** 2, y: REACH_M * (0.1 + 0.9 * Math.random()) });
      pen.moveTo(...place(tracer.x, tracer.y));
      pen.lineTo(...place(Math.max(tracer.x - 0.04 * up, 0), Math.min(tracer.y - 0.04 * out, REACH_M)));
    }
    pen.stroke();
  }

  #drawLabels(pen, layer, probe, place) {
    const { box } = this;
    const { color, fontFamily } = getComputedStyle(this.canvas);
    Object.assign(pen, { font: `13px ${fontFamily}`, fillStyle: "#868f99", textBaseline: "middle", strokeStyle: "#fff", lineWidth: 1.5 });
    pen.fillRect(box.left - 8, box.top, 8, box.height);
    const write = (text, x, y, textAlign, fillStyle = color) => Object.assign(pen, { textAlign, fillStyle }).fillText(text, x, y);
    const rule = (x, text, dashes) => {
      pen.setLineDash(dashes);
      pen.stroke(new Path2D(`M${place(x, 0).join(" ")}h${box.width}`));
      write(text, box.left + box.width - 6, place(x, 0)[1] + (x > 0.9 * this.height ? 11 : -10), "right", "#fff");
    };
    for (const share of [0, 0.5, 1]) write(`${Math.round(1000 * share * this.height)} mm`, box.left - 12, place(share * this.height, 0)[1], "right");
    for (const y of [0, 0.01, 0.02, 0.03, 0.04]) write(1000 * y, place(0, y)[0], box.top + box.height + 12, "center");
    write("Distance from the wall (mm)", box.left + box.width / 2, box.top + box.height + 30, "center");
    rule(probe, "Probe", []);
    if (layer?.transition <= this.height) rule(layer.transition, "Transition expected", [6, 4]);
    else if (layer) write(`↑ Transition expected at ${Math.round(1000 * layer.transition)} mm`, box.left + box.width, box.top - 12, "right");
  }
}
