// Work as the fragment of an address: `#grammar/…`. A browser sends no fragment to the host.

import type { LanguageId } from "./protocol";
import { type Titled, deserialized, serialized } from "./work";

/** A short link can unpack to a great deal. */
const MAX_BYTES = 8 << 20;

export async function fragmentOf(shared: Titled): Promise<string> {
  const packed = new Blob([serialized(shared)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#${shared.work.language}/${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The work in what follows the slash, or why there is none. */
export async function linkedWork(language: LanguageId, data: string): Promise<Titled | Error> {
  try {
    const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    const decoder = new TextDecoder();
    let [text, size] = ["", 0];
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      size += chunk.value.length;
      if (size > MAX_BYTES) return new Error(`it holds more than ${MAX_BYTES >> 20} MiB`);
      text += decoder.decode(chunk.value, { stream: true });
    }
    const shared = deserialized(text);
    return shared?.work.language === language ? shared : new Error("it is from a later version of Parsling");
  } catch {
    return new Error("it is damaged or cut short");
  }
}
