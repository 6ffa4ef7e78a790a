import { type Language, lines } from "./language";
import { CALCULATIONS, EVENTS, FUNCTIONS, ORDERS, OVER_RECORDS, variable } from "./records";

export const brace: Language = {
  ...OVER_RECORDS,
  id: "brace",
  title: "Brace calls",
  purpose: "Brace calls are text with variables and functions in it.",
  source: { title: "Template", placeholder: "Hello, {upper,{name}}!", completesAfter: /\{[\p{L}_]*/u },
  examples: [
    {
      id: "letters",
      title: "A letter for each order",
      about: "Text with calls in it. The variables and the columns of the records are both at hand.",
      source: lines(
        "Dear {customer}{if,{email}, <{lower,{email}}>},",
        "order {order} from {shop} is {upper,{status}}.",
      ),
      input: ORDERS,
      variables: [variable("shop", "text", "Babbage & Co")],
    },
    {
      id: "names",
      title: "Names for code",
      about: "Calls nest, and only the branch that is taken is evaluated.",
      source: lines(
        "{if,{public},pub }struct {pascal,{name}};",
        "const {upper,{snake,{name}}}: &str = {json,{kebab,{name}}};",
      ),
      variables: [variable("name", "text", "order line"), variable("public", "boolean", "true")],
    },
    {
      id: "events",
      title: "JSON events",
      about: "A name with dots is a path into the record.",
      source: "{pascal,{user.name}} is {if,{user.admin},an admin,a guest}",
      input: EVENTS,
    },
    {
      id: "parsed-settings",
      title: "Settings, read by a grammar",
      about: "The grammar parses the whole input, and each match of the rule under “Record” gives a result.",
      source: "export {upper,{snake,{key}}}={shell,{value}}",
      grammar: lines(
        "File    ::= Setting*",
        "Setting ::= key:KEY '=' value:VALUE ';'",
        "KEY     ::= [a-z] [A-Za-z]*",
        "VALUE   ::= [0-9/] [^;#xA]*",
        "@pass [#x20#x9#xA#xD] | '#' [^#xA]*",
      ),
      input: lines("# The gate", "listenPort = 8080; maxClients = 64;", "logFolder =", "  /var/log/the gate;"),
      options: { record: "Setting" },
    },
    {
      id: "mistakes",
      title: "Mistakes to fix",
      about: "Every mistake is found at once. Click one to go there, or click its fix.",
      source: "Dear {uper,{customer}}, order {ordr} is on its way.",
      input: ORDERS,
    },
  ],
  reference: [
    ["{name}", "A variable, or else a call without arguments"],
    ["{name,a,b}", "A call. Arguments hold text and further calls."],
    ["{if,test,then,else}", "`then` when the test is not blank. `else` may be left out."],
    [String.raw`\{  \}  \,  \\`, "That character"],
    ["{upper,a}", FUNCTIONS],
    ["{add,{a},1}", CALCULATIONS],
  ],
};
