// One Python, in a worker of its own. A running job cannot be interrupted, so to stop it is to end the worker.

import { config } from "./page.js";

/** Loading has failed if nothing at all happens for so long. */
const PATIENCE_MS = 90_000;

/** What a call is rejected with, when `end` has cut it short. */
export class Ended extends Error {}

export class Python {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  #pending = null; // the promise of the message that has not been answered yet
  #onBytes = () => {};
  #hasEnded = false;

  constructor() {
    this.#worker.onmessage = ({ data }) => {
      if ("bytes" in data) this.#onBytes(data.bytes);
      else if ("failure" in data) this.#pending?.reject(new Error(data.failure));
      else this.#pending?.resolve(data.reply);
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#pending?.reject(new Error(event.message ?? "the worker’s script did not load"));
    };
  }

  /** Load Python and the library. `onProgress` is told the megabytes so far. */
  async start(onProgress) {
    let bytes = 0;
    let timer;
    const wait = () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.#pending.reject(new Error("nothing has arrived for a long time")), PATIENCE_MS);
    };
    this.#onBytes = (more) => {
      bytes += more;
      onProgress(bytes / 1e6);
      wait();
    };
    wait();
    const { pyodide, numpy, library, isBundled } = config.python;
    const absolute = (address) => new URL(address, location).href;
    // Without the bundle, `numpy` is no address, but a name that Pyodide's distribution knows.
    const start = { pyodide: absolute(pyodide), numpy: isBundled ? absolute(numpy) : numpy, library: absolute(library) };
    try {
      await this.#send({ start });
    } finally {
      this.#onBytes = () => {};
      clearTimeout(timer);
    }
  }

  /** Yield the parts of the answer to a request. Each is worked out only when it is asked for. */
  async *answer(request) {
    for (let part = await this.#send({ request }); part; part = await this.#send({ next: true })) yield part;
  }

  end() {
    this.#hasEnded = true;
    this.#worker.terminate();
    this.#pending?.reject(new Ended());
  }

  #send(message) {
    if (this.#hasEnded) return Promise.reject(new Ended());
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject };
      this.#worker.postMessage(message);
    });
  }
}
