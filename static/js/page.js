// What every page does.

import "./fields.js";
import "./inplace.js";
import "./times.js";
import { drawn } from "./plots.js";

const drawAll = () => document.querySelectorAll("[data-figure]").forEach(drawn);
drawAll();
document.addEventListener("refreshed", drawAll);
document.addEventListener("change", ({ target }) => target.matches("[data-submits]") && target.form.requestSubmit());
document.addEventListener("click", ({ target }) => target.matches("[data-print]") && print());
