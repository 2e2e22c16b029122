// Asking the server. Each kind of question has a channel, which delivers only the newest answer.

/** A question that has waited this many milliseconds no longer holds up a newer one. */
const PATIENCE = 1000;
const LINE_FEED = 10;

/**
 * @typedef {object} Question
 * @property {"file" | "marpa" | "abnf"} source
 * @property {string} grammar
 * @property {string | null} start
 * @property {string} [input]
 * @property {boolean} [comparesReadings]
 * @property {number} [seed]
 */

export class Channel {
  /** @type {Question | null} The newest question, until it is sent. */
  #waiting = null;
  /** @type {AbortController | null} The request that is under way. */
  #request = null;
  #isOverdue = false;

  /**
   * @param {string} path
   * @param {(answer: any, question: Question) => void} onAnswer
   * @param {(message: string) => void} onFailure
   */
  constructor(path, onAnswer, onFailure) {
    this.path = path;
    this.onAnswer = onAnswer;
    this.onFailure = onFailure;
  }

  /**
   * The server cannot stop work that it has begun. So while one question is under way, the next
   * waits, and those in between are never sent.
   * @param {Question} question
   */
  ask(question) {
    this.#waiting = question;
    if (!this.#request || this.#isOverdue) this.#send();
  }

  /** Drops the questions so far, whose answers would be about an older text. */
  cancel() {
    this.#request?.abort();
    this.#request = this.#waiting = null;
  }

  async #send() {
    const question = this.#waiting;
    this.cancel();
    const request = (this.#request = new AbortController());
    this.#isOverdue = false;
    const timer = setTimeout(() => {
      if (request !== this.#request) return;
      this.#isOverdue = true;
      if (this.#waiting) this.#send();
    }, PATIENCE);

    const options = { method: "POST", body: JSON.stringify(question), signal: request.signal };
    const { answer, failure } = await fetchAnswer(this.path, options);
    clearTimeout(timer);
    if (request !== this.#request) return;
    this.#request = null;
    if (this.#waiting) this.#send();
    else if (failure) this.onFailure(failure);
    else this.onAnswer(answer, question);
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<{answer?: any, failure?: string}>}
 */
export async function fetchAnswer(path, options) {
  try {
    const response = await fetch(path, options);
    if (!response.ok) return { failure: await response.text() };
    const isJson = response.headers.get("content-type") === "application/json";
    return { answer: isJson ? await response.json() : withRows(await response.arrayBuffer()) };
  } catch {
    return { failure: "the server does not answer; is marpa playground still running?" };
  }
}

/**
 * Reads a line of JSON, and adds the numbers after it as `rows`.
 * @param {ArrayBuffer} buffer
 * @returns {object}
 */
function withRows(buffer) {
  const bytes = new Uint8Array(buffer);
  const end = bytes.indexOf(LINE_FEED) + 1;
  const heading = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return { ...heading, rows: new Uint32Array(buffer, end) };
}
