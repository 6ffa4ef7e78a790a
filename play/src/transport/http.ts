import { dismiss, notify } from "../notices";
import type { Opened } from "../protocol";
import { Refusal, type Transport } from "./transport";

const RETRY_MS = 1500;

/** Asks the server of `parsling play`. */
export class HttpTransport extends EventTarget implements Transport {
  private isLost = false;

  send(body: string, _kind: string, signal: AbortSignal): Promise<unknown> {
    return this.exchange("ask", { method: "POST", headers: { "content-type": "application/json" }, body, signal });
  }

  async opened(): Promise<Opened[]> {
    return (await this.exchange("opened").catch(() => [])) as Opened[];
  }

  howToRaise(flag: string): string {
    return `\`parsling play ${flag}\` raises the limit`;
  }

  private async exchange(path: string, request: RequestInit = {}): Promise<unknown> {
    try {
      const response = await fetch(path, request);
      if (!response.ok) throw new Refusal(await response.text());
      return await response.json();
    } catch (error) {
      if (!(error instanceof Refusal) && !request.signal?.aborted) this.lost();
      throw error;
    }
  }

  private lost(): void {
    if (this.isLost) return;
    this.isLost = true;
    notify(
      "server",
      "error",
      `The server is not answering. Run \`parsling play --port ${location.port}\`, and this page will catch up.`,
    );
    const back = () => {
      this.isLost = false;
      dismiss("server");
      this.dispatchEvent(new Event("back"));
    };
    const retry = () => {
      fetch("./", { method: "HEAD" }).then(back, () => setTimeout(retry, RETRY_MS));
    };
    setTimeout(retry, RETRY_MS);
  }
}
