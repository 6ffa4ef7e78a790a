import type { Opened, Questions } from "../protocol";
import { Refusal, type Transport } from "./transport";
import type { Reply, Task } from "./worker";

const MAX_SECONDS = 10;
/** Most answers come sooner than a new worker would start, so an unwanted one gets this long to end by itself. */
const GRACE_MS = 150;

interface Request {
  text: string;
  module: WebAssembly.Module;
  signal: AbortSignal;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

/** One worker, and the requests that wait for it. WebAssembly can only be stopped by ending its worker. */
class Lane {
  private worker: Worker | undefined;
  private readonly waiting: Request[] = [];
  private isBusy = false;

  constructor(private readonly script: URL) {}

  add(request: Request): void {
    this.waiting.push(request);
    this.startNext();
  }

  private startNext(): void {
    const request = this.isBusy ? undefined : this.waiting.shift();
    if (!request) return;
    this.isBusy = true;
    const done = new AbortController();
    const timers: number[] = [];
    const finish = (reply: Reply) => {
      done.abort();
      timers.forEach(clearTimeout);
      if ("answer" in reply) request.resolve(JSON.parse(reply.answer));
      else request.reject(new Refusal(reply.refusal));
      if ("isBroken" in reply) {
        this.worker?.terminate();
        this.worker = undefined;
      }
      this.isBusy = false;
      this.startNext();
    };
    if (request.signal.aborted) {
      finish({ refusal: "the question was withdrawn" });
      return;
    }
    const stopAfter = (delay: number, refusal: string) =>
      timers.push(window.setTimeout(() => finish({ refusal, isBroken: true }), delay));
    const whileRunning = { signal: done.signal };
    stopAfter(MAX_SECONDS * 1000, `there was no answer within ${MAX_SECONDS} s; \`--max-time\` raises the limit`);
    request.signal.addEventListener("abort", () => stopAfter(GRACE_MS, "the question was withdrawn"), whileRunning);
    this.worker ??= new Worker(this.script);
    this.worker.addEventListener("message", ({ data }) => finish(data as Reply), whileRunning);
    this.worker.addEventListener("error", () => stopAfter(0, "the worker could not be started"), whileRunning);
    this.worker.postMessage({ module: request.module, request: request.text } satisfies Task);
  }
}

/** Asks the library as WebAssembly. `folder` holds `parsling.wasm` and `worker.js`. */
export class WasmTransport extends EventTarget implements Transport {
  private module: Promise<WebAssembly.Module> | undefined;
  private readonly typing: Lane;
  /** For what can be slow, so that it never holds up the answer to a key. */
  private readonly background: Lane;

  constructor(private readonly folder: URL) {
    super();
    this.typing = new Lane(new URL("worker.js", folder));
    this.background = new Lane(new URL("worker.js", folder));
  }

  async send(text: string, kind: keyof Questions, signal: AbortSignal): Promise<unknown> {
    const module = await (this.module ??= this.compile());
    const lane = kind === "study" || kind === "sentence" ? this.background : this.typing;
    return new Promise((resolve, reject) => lane.add({ text, module, signal, resolve, reject }));
  }

  opened(): Promise<Opened[]> {
    return Promise.resolve([]);
  }

  howToRaise(): string {
    return "to raise the limit, install Parsling and run `parsling play`";
  }

  private async compile(): Promise<WebAssembly.Module> {
    try {
      const response = await fetch(new URL("parsling.wasm", this.folder));
      if (!response.ok) throw new Error(`the host answered ${response.status}`);
      // Compiling while it streams would need a content type that not every host gives.
      return await WebAssembly.compile(await response.arrayBuffer());
    } catch (error) {
      this.module = undefined;
      throw new Refusal(
        `\`parsling.wasm\` could not be loaded (${(error as Error).message}); the next edit tries again`,
      );
    }
  }
}
