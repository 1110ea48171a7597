// Draws the server's figures. Plotly is large, so it is fetched only once the page is usable.

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };
const drawings = new WeakMap();
let loading;
let turn = Promise.resolve();

function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    if (window.Plotly) return resolve();
    const begun = document.readyState !== "complete" && document.getElementById("plotly");
    const script = Object.assign(begun || document.createElement("script"), { onload: resolve, onerror: reject });
    if (begun) addEventListener("load", () => (window.Plotly ? resolve() : reject()));
    else document.head.append(Object.assign(script, { src: new URL("../plotly.js", import.meta.url), fetchPriority: "low" }));
  }).then(() => Plotly.setPlotConfig({ logging: 0 })); // or it logs a stack for each bar that is coloured by a number, at every frame
  return loading;
}

function pageFont(area) {
  const { color, fontFamily } = getComputedStyle(area);
  const isCramped = area.clientHeight < (area.closest(".schematic") ? 260 : 170);
  return { color, family: fontFamily, size: isCramped ? 11 : 13 };
}

export function fit(area) {
  const [width, height] = [area.clientWidth, area.clientHeight];
  const font = pageFont(area);
  const isSame = area.layout.width === width && area.layout.height === height && area.layout.font.color === font.color;
  if (width && !isSame) Plotly.relayout(area, { width, height, font });
}

const sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => fit(target)));

/** Draw a figure in a `.plot-area`. The caption is the page's, and so are the colour and face of the text. */
export async function draw(area, { data, layout }) {
  await Promise.all([loadPlotly(), document.fonts.ready]);
  if (!area.layout) await (turn = turn.then(() => new Promise((resolve) => setTimeout(resolve)))); // each is seen before the next is begun
  const margin = { ...layout.margin, t: layout.showlegend && layout.legend.orientation === "h" ? 36 : layout.meta?.schematic ? 6 : 14 };
  const size = { width: area.clientWidth || undefined, height: area.clientHeight || undefined };
  await Plotly.react(area, data, { ...layout, ...size, title: undefined, margin, font: pageFont(area), dragmode: false }, CONFIG);
  sizes.observe(area);
  return area;
}

/** Resolves once the figure that the server put in this area is drawn. */
export function drawn(area) {
  if (!drawings.has(area)) {
    const drawing = draw(area, JSON.parse(area.dataset.figure));
    drawing.catch(() => area.classList.add("failed"));
    drawings.set(area, drawing);
  }
  return drawings.get(area);
}

const refitAll = () => document.querySelectorAll(".js-plotly-plot").forEach(fit);
for (const query of ["(prefers-color-scheme: dark)", "print"]) matchMedia(query).addEventListener("change", refitAll);
