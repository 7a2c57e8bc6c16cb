// Requests to the server.

const BUSY = [429, 503];
const RETRY_MILLISECONDS = 400;

export class Refusal extends Error {
  /** `status` is 0 when the server did not answer. */
  constructor(status, details) {
    super(details.error);
    Object.assign(this, { status, details });
  }
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The response, after waiting for as long as the server is busy or loading its kernels. */
export async function request(route, body, signal) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  const options = body ? { ...post, body: JSON.stringify(body), signal } : { signal };
  for (;;) {
    const response = await fetch(`api/${route}`, options).catch(() => {
      throw new Refusal(0, { error: "the server does not answer; check that it still runs" });
    });
    if (response.ok) return response;
    const details = await response.json().catch(() => ({ error: "the server failed" }));
    if (!BUSY.includes(response.status)) throw new Refusal(response.status, details);
    await pause(RETRY_MILLISECONDS);
  }
}

export const ask = async (route, body, signal) => (await request(route, body, signal)).json();

/** Requests of which only the newest matters. */
export class Latest {
  #controller = null;

  /** Resolves to {reply} or {error}. Once superseded or cancelled, it never does. */
  async ask(route, body) {
    this.cancel();
    const { signal } = (this.#controller = new AbortController());
    const outcome = await ask(route, body, signal).then(
      (reply) => ({ reply }),
      (error) => ({ error }),
    );
    return signal.aborted ? new Promise(() => {}) : outcome;
  }

  cancel() {
    this.#controller?.abort();
  }
}
