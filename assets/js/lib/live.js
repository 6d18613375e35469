// Questions to the engine's own route. One is in flight at a time, and only the newest waits.

export class Live {
  // `onAnswer(answer, question)` may get `{ refusal }`, with `stale` if a new ticket is needed.
  constructor(name, onAnswer) {
    Object.assign(this, { name, onAnswer, waiting: null, isBusy: false });
  }

  async ask(ticket, question) {
    this.waiting = { ticket, question };
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      while (this.waiting) {
        const next = this.waiting;
        this.waiting = null;
        this.onAnswer(await this.#fetch(next), next.question);
      }
    } finally {
      this.isBusy = false;
    }
  }

  async #fetch({ ticket, question }) {
    try {
      const request = { method: "POST", body: JSON.stringify(question) };
      return await (await fetch(`/live/${this.name}/${ticket}`, request)).json();
    } catch {
      return { refusal: "The server does not answer.", stale: true };
    }
  }
}
