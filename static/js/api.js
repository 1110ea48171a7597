// Calls to the JSON API.

export const base = document.documentElement.dataset.base;

/** The server answered, and said no. Anything else thrown by `call` means that it could not be reached. */
export class Refusal extends Error {
  constructor(problem, retryAfter) {
    super(problem.errors?.[0]?.message ?? problem.detail);
    Object.assign(this, { status: problem.status, errors: problem.errors ?? [], retryAfter });
  }
}

let wasShed = false;

export async function call(method, path, body, signal = AbortSignal.timeout(20_000)) {
  const headers = { "Content-Type": "application/json", ...(wasShed && { "Lab-Again": "1" }) };
  const response = await fetch(`${base}/api/v1${path}`, { method, headers, body: JSON.stringify(body), signal });
  wasShed = response.status === 503;
  const reply = await response.json();
  if (!response.ok) throw new Refusal(reply, Number(response.headers.get("Retry-After")));
  return reply;
}

/** As `fetch`, but while the lab says that it is busy, wait as long as it asks and try again. */
export async function fetchWhenFree(url, options, onWait, tries = Infinity) {
  for (;;) {
    const response = await fetch(url, { signal: AbortSignal.timeout(20_000), ...options });
    const wait = response.status === 503 && Number(response.headers.get("Retry-After"));
    if (!wait || !--tries) return response;
    onWait?.();
    await new Promise((resolve) => setTimeout(resolve, 1000 * wait));
  }
}
