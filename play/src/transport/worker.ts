// Runs the library off the page's thread, one request at a time.

import { answer, initSync } from "parsling-wasm";

export interface Task {
  module: WebAssembly.Module;
  request: string;
}

/** After a trap the module's memory is in no known state, so the worker is broken. */
export type Reply = { answer: string } | { refusal: string } | { refusal: string; isBroken: true };

function reply({ module, request }: Task): Reply {
  try {
    // Only the first call does anything.
    initSync({ module });
    return { answer: answer(request) };
  } catch (error) {
    if (typeof error === "string") return { refusal: error };
    const isTooDeep = /call stack|recursion/.test((error as Error).message);
    const refusal = isTooDeep
      ? "these texts nest too deeply for this browser; `--max-depth` raises the limit"
      : "Parsling failed on these texts: it ran out of memory, or it has a bug";
    return { refusal, isBroken: true };
  }
}

addEventListener("message", ({ data }) => postMessage(reply(data as Task)));
