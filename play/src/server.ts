import { dismiss, notify } from "./notices";
import type { Opened, Questions, Work } from "./protocol";

const RETRY_MS = 1500;

/** The server answered, and said no. */
export class Refusal extends Error {}

/** Fires `back` when a lost server answers again. */
export const connection = new EventTarget();

let isLost = false;

function lost(): void {
  if (isLost) return;
  isLost = true;
  notify(
    "server",
    "error",
    `The server is not answering. Run \`parsling play --port ${location.port}\`, and this page will catch up.`,
  );
  const retry = () => {
    fetch("/", { method: "HEAD" }).then(back, () => setTimeout(retry, RETRY_MS));
  };
  setTimeout(retry, RETRY_MS);
}

function back(): void {
  isLost = false;
  dismiss("server");
  connection.dispatchEvent(new Event("back"));
}

async function exchange(path: string, request: RequestInit = {}): Promise<unknown> {
  try {
    const response = await fetch(path, request);
    if (!response.ok) throw new Refusal(await response.text());
    return await response.json();
  } catch (error) {
    if (!(error instanceof Refusal) && !request.signal?.aborted) lost();
    throw error;
  }
}

export async function openedFiles(): Promise<Opened[]> {
  return (await exchange("/opened").catch(() => [])) as Opened[];
}

/** Half a surrogate pair is no text. Its stand-in has the same length. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}

/** Asks one kind of question, of which only the newest is ever answered. */
export class Asker<K extends keyof Questions> {
  private pending = new AbortController();

  constructor(private readonly kind: K) {}

  cancel(): void {
    this.pending.abort();
  }

  /** Gives `undefined` if the question was cancelled or replaced meanwhile, and an error if it failed. */
  async ask(work: Work, details: Questions[K][0]): Promise<Questions[K][1] | Error | undefined> {
    this.cancel();
    const { signal } = (this.pending = new AbortController());
    const body = JSON.stringify({ work, question: { ask: this.kind, ...details } }, wellFormed);
    const request = { method: "POST", headers: { "content-type": "application/json" }, body, signal };
    const answer = await exchange("/ask", request).catch((error: unknown) => error);
    return signal.aborted ? undefined : (answer as Questions[K][1] | Error);
  }
}
