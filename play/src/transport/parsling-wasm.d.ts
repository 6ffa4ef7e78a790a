/** What `wasm-bindgen` writes for `play/wasm`. It is there only while the site is built. */
declare module "parsling-wasm" {
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function answer(request: string): string;
}
