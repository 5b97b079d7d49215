// Runs the debugger beside the page, so that nothing it does can freeze the tab.
(() => {
  /** How long a motion may work before the keys and the screen get their turn, in milliseconds. */
  const TURN = 40;
  /** @type {wasm_bindgen.Whilst | undefined} */
  let whilst;
  /** @type {Message[]} */
  const waiting = [];
  let handled = 0;
  let isAwake = false;
  /** @type {number | undefined} */
  let beat;
  // A timer would sleep for 4 ms between turns.
  const alarm = new MessageChannel();

  /** @param {Reply} reply */
  const reply = (reply) => postMessage(reply);

  /** @param {unknown} error */
  function fail(error) {
    whilst = undefined;
    reply({ failure: String(error) });
  }

  function wake() {
    if (!isAwake) alarm.port2.postMessage(null);
    isAwake = true;
  }

  /** @param {Message} message */
  function take(message) {
    waiting.push(message);
    wake();
  }

  /** @param {wasm_bindgen.Whilst} whilst */
  function turn(whilst) {
    const messages = waiting.splice(0);
    for (const message of messages) whilst.handle(JSON.stringify(message));
    handled += messages.filter((message) => message !== "Beat").length;
    const end = performance.now() + (messages.length > 0 ? 0 : TURN);
    while (performance.now() < end && whilst.is_busy()) whilst.work();

    /** @type {View} */
    const view = JSON.parse(whilst.view());
    reply({ view, isBusy: whilst.is_busy(), handled });
    if (whilst.is_busy()) wake();
    if (view.beat !== null && beat === undefined) {
      beat = setTimeout(() => {
        beat = undefined;
        take("Beat");
      }, view.beat);
    }
  }

  /** @param {string} packed The module, in gzip and then in Base64. */
  async function start(packed) {
    const letters = atob(packed);
    const bytes = new Uint8Array(letters.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    wasm_bindgen.initSync({ module: await WebAssembly.compile(await new Response(unpacked).arrayBuffer()) });
    whilst = new wasm_bindgen.Whilst();
    reply({ examples: JSON.parse(wasm_bindgen.Whilst.examples()) });
    wake();
  }

  alarm.port1.onmessage = () => {
    isAwake = false;
    try {
      if (whilst) turn(whilst);
    } catch (error) {
      fail(error);
    }
  };

  onmessage = (/** @type {MessageEvent<Order>} */ { data }) => {
    if ("module" in data) start(data.module).catch(fail);
    else take(data.message);
  };
})();
