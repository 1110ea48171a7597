// The browser's part in LTI: the LMS's storage for frames without cookies, and the hand-backs to the LMS.

/** Ask the LMS's frame to put or get a value. Resolves to its answer, or to nothing after three seconds. */
function ask(verb, { target, origin, key, value }) {
  return new Promise((resolve) => {
    const message = { subject: `lti.${verb}_data`, message_id: `${verb}-${key}`, key, ...(verb === "put" && { value }) };
    addEventListener("message", (event) => {
      const isAnswer = event.data?.subject === `${message.subject}.response` && event.data.message_id === message.message_id;
      if (isAnswer && event.origin === origin) resolve(event.data);
    });
    setTimeout(resolve, 3000);
    try {
      (target === "_parent" ? parent : parent.frames[target]).postMessage(message, origin);
    } catch {
      resolve();
    }
  });
}

const login = document.querySelector("[data-keep]");
if (login) ask("put", JSON.parse(login.dataset.keep)).then(() => location.replace(login.querySelector("a").href));

const offer = document.querySelector("[data-fetch]");
const storage = offer && JSON.parse(offer.dataset.fetch);
if (storage?.target) {
  offer.hidden = true;
  ask("get", storage).then((answer) => {
    if (answer?.value === storage.value) Object.assign(offer, { target: "_self" }).submit();
    else offer.hidden = false;
  });
}

document.querySelector("[data-send]")?.submit();

const done = document.querySelector("[data-close]");
if (done) (window.opener ?? parent).postMessage({ subject: done.dataset.close }, "*");
