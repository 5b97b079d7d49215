// Keeps the address at the lesson on the screen, and whatever the address does not yet hold for a reload.
class Address {
  /** Browsers refuse more than about a hundred changes in half a minute. */
  static BURST = 40;
  static PAUSE = 600;
  #allowance = Address.BURST;
  /** The latest link, which the address may lag behind. */
  link = location.hash.slice(1);
  /** @type {Texts | undefined} What has been typed since that link was made. */
  draft;

  constructor() {
    try {
      const kept = JSON.parse(sessionStorage.getItem(location.pathname) ?? "{}");
      if (kept.hash === location.hash) [this.link, this.draft] = [kept.link, kept.draft];
    } catch {
      // With no storage, the address is all there is.
    }
    setInterval(() => {
      this.#allowance = Math.min(this.#allowance + 1, Address.BURST);
      this.#catchUp();
    }, Address.PAUSE);
    addEventListener("pagehide", () => this.#keep());
  }

  /** @param {string} link */
  set(link) {
    this.link = link;
    this.#catchUp();
  }

  /** Goes to another lesson, and leaves this one under the browser's Back.
   * @param {string} link */
  push(link) {
    this.#allowance += 1;
    this.#catchUp();
    history.pushState(null, "", `#${link}`);
    this.follow();
  }

  /** Takes up an address that has changed. */
  follow() {
    [this.link, this.draft] = [location.hash.slice(1), undefined];
    this.#shown = location.hash;
  }

  get whole() {
    return new URL(`#${this.link}`, location.href).href;
  }

  #shown = location.hash;

  #catchUp() {
    // An address that the user has just changed is about to be followed.
    if (location.hash.slice(1) === this.link || location.hash !== this.#shown || this.#allowance < 1) return;
    this.#allowance -= 1;
    history.replaceState(null, "", `#${this.link}`);
    this.#shown = location.hash;
  }

  #keep() {
    try {
      sessionStorage.setItem(location.pathname, JSON.stringify({ hash: this.#shown, link: this.link, draft: this.draft }));
    } catch {
      // As above.
    }
  }
}
