// The worker that holds the debugger. One that has failed, or does not answer, gives way to another.
class Engine {
  /** In milliseconds. */
  static PATIENCE = 2000;
  /** @type {Worker | undefined} */
  #worker;
  #sent = 0;
  /** @type {number | undefined} */
  #watch;
  #script = `data:text/javascript;charset=utf-8,${encodeURIComponent(Engine.#held("worker"))}`;
  #listener;
  isStalled = false;

  /** @param {(reply: Reply | "stalled", isCurrent: boolean) => void} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** @param {string} id */
  static #held(id) {
    return document.getElementById(id)?.textContent ?? "";
  }

  get isRunning() {
    return this.#worker !== undefined;
  }

  start() {
    this.stop();
    const worker = (this.#worker = new Worker(this.#script));
    worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
    worker.onerror = ({ message }) => this.#hear({ failure: message });
    worker.postMessage({ module: Engine.#held("module") });
  }

  stop() {
    this.#worker?.terminate();
    clearTimeout(this.#watch);
    [this.#worker, this.#watch, this.#sent, this.isStalled] = [undefined, undefined, 0, false];
  }

  /** @param {Message} message */
  send(message) {
    if (!this.#worker) return;
    this.#worker.postMessage({ message });
    this.#sent += 1;
    this.#await();
  }

  #await() {
    this.#watch ??= setTimeout(() => {
      this.isStalled = true;
      this.#listener("stalled", true);
    }, Engine.PATIENCE);
  }

  /** @param {Reply} reply */
  #hear(reply) {
    clearTimeout(this.#watch);
    [this.#watch, this.isStalled] = [undefined, false];
    const isCurrent = "view" in reply && reply.handled === this.#sent;
    if ("failure" in reply) this.stop();
    else if (!isCurrent || reply.isBusy) this.#await();
    this.#listener(reply, isCurrent);
  }
}
