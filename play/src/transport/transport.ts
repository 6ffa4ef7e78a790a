// The way to the library, which is either behind `parsling play` or in a worker of this page.

import type { Opened, Questions, Subject } from "../protocol";

/** The library was reached, and gave no answer. */
export class Refusal extends Error {}

/** It fires `back` when it works again after a failure. */
export interface Transport extends EventTarget {
  /** Gives the answer to the JSON in `request`. Once `signal` is aborted, the outcome does not matter. */
  send(request: string, kind: keyof Questions, signal: AbortSignal): Promise<unknown>;
  /** The files of the command line. */
  opened(): Promise<Opened[]>;
  /** Says how to raise the limit that has this flag. */
  howToRaise(flag: string): string;
}

/** Half a surrogate pair is not text. Its stand-in has the same length. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}

/** Asks one kind of question, of which only the newest is ever answered. */
export class Asker<K extends keyof Questions> {
  private pending = new AbortController();

  constructor(
    private readonly transport: Transport,
    private readonly kind: K,
  ) {}

  cancel(): void {
    this.pending.abort();
  }

  /** Gives `undefined` if the question was cancelled or replaced meanwhile, and an error if it failed. */
  async ask(work: Subject, details: Questions[K][0]): Promise<Questions[K][1] | Error | undefined> {
    this.cancel();
    const { signal } = (this.pending = new AbortController());
    const request = JSON.stringify({ work, question: { ask: this.kind, ...details } }, wellFormed);
    const answer = await this.transport.send(request, this.kind, signal).catch((error: unknown) => error);
    return signal.aborted ? undefined : (answer as Questions[K][1] | Error);
  }
}
