// Staff's pages: the marking queue's keys, and forms that follow a choice at once.

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) document.getElementById("assessment")?.requestSubmit();
  if (event.code === "KeyN" && event.altKey) document.getElementById("skip")?.click();
});

document.addEventListener("change", ({ target }) => target.matches("[data-submit]") && target.form.submit());

// The queue's own address opens whoever is next. Back and Reload must come to this student.
const script = document.getElementById("assessment");
if (script) history.replaceState(null, "", script.dataset.address);
