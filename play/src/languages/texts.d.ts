// The bundler takes these in as text.

declare module "*.ebnf" {
  const text: string;
  export default text;
}

declare module "*.toml" {
  const text: string;
  export default text;
}
