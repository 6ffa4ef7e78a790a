import luaConfig from "../../../examples/languages/lua/parsling.toml";
import lua from "../../../examples/languages/lua/lua.ebnf";
import protobufConfig from "../../../examples/languages/protobuf/parsling.toml";
import protobuf from "../../../examples/languages/protobuf/protobuf.ebnf";
import pythonConfig from "../../../examples/languages/python/parsling.toml";
import python from "../../../examples/languages/python/python.ebnf";
import { type Example, lines } from "./language";

export const REAL_LANGUAGES: Example[] = [
  {
    id: "python",
    title: "Python",
    about: "Names, lint rules and a style from parsling.toml. Press Format, or a rule's fix.",
    source: python,
    files: { "parsling.toml": pythonConfig },
    input: lines(
      "def mean(values,start = None):",
      "  if start == None: start = 0",
      "  return sum(values,start)/len(values)",
      "",
    ),
  },
  {
    id: "lua",
    title: "Lua",
    about: "Search by example: $X is any one node. A rewrite adds the brackets that it needs.",
    source: lua,
    files: { "parsling.toml": luaConfig },
    input: lines("local function area(w, h)", "  return scale(w + 1, h) + scale(2, h)", "end", ""),
    options: { find: "scale($X, $Y)", rewrite: "$X * $Y" },
  },
  {
    id: "protobuf",
    title: "Protocol Buffers",
    about: "Qualified names are resolved. Ctrl+click a type to go to its definition.",
    source: protobuf,
    files: { "parsling.toml": protobufConfig },
    input: lines(
      'syntax = "proto3";',
      "package shop;",
      "",
      "message Order {",
      "  enum State { STATE_OPEN = 0; }",
      "  repeated Line lines = 1;",
      "}",
      "message Line { Order.State state = 1; }",
      "",
    ),
  },
];
