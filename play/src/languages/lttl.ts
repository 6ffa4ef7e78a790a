import { type Language, lines } from "./language";
import { CALCULATIONS, EVENTS, FUNCTIONS, LOG, ORDERS, OVER_RECORDS, variable } from "./records";

const r = String.raw;

export const lttl: Language = {
  ...OVER_RECORDS,
  id: "lttl",
  title: "LTTL",
  purpose: "An LTTL formula turns one record into text.",
  source: { title: "Formula", placeholder: '"Hello, " upper(name)', completesAfter: /[\p{L}_[]/u },
  examples: [
    {
      id: "orders",
      title: "Orders in a CSV file",
      about: "Each column is a variable, and each row gives one result.",
      source: `Order ": " Customer (Total > limit ? " (large)") (Status == 'open' ? ", waiting")`,
      input: ORDERS,
      variables: [variable("limit", "number", "100")],
    },
    {
      id: "article",
      title: "The article’s demonstration",
      about: "From the article that introduced LTTL: six typed variables, each with a short synonym.",
      source: lines(
        r`alpha."CommandID:";11."\r\n";-2 " = " alpha."Message";"\"";1."\"";-1`,
        `B*'transform'*"Text"`,
        `G > 9 && D < 1000 ? "in range" : "out of range"`,
        `Z && E >= "medium" ? upper(E) : "-"`,
      ),
      variables: [
        variable(
          "alpha, A",
          "text",
          r`Sequence number: 1365\r\nCommandID: OpenDevice\r\nMessage: "File opened successfully."`,
        ),
        variable("beta, B", "text", "Little Transform Language"),
        variable("gamma, G", "number", "42"),
        variable("delta, D", "number", "2.5"),
        variable("epsilon, E", "enumeration", "large", "small, medium, large"),
        variable("zeta, Z", "boolean", "true"),
      ],
    },
    {
      id: "log",
      title: "Cutting up a log",
      about: "Extraction by position, by text and by pattern. Each line is the variable “line”.",
      source: 'line..8 "  " (line ^ "Failed" ? "refused" : "let in ") "  " line.`#+.#+.#+.#+`.`^+`',
      input: LOG,
    },
    {
      id: "events",
      title: "JSON events",
      about: "A name in brackets is a path into the record.",
      source: `pascal([user.name]) ([user.admin] ? " (admin)") " was " (took > 1 ? "slow" : "fast")`,
      input: EVENTS,
    },
    {
      id: "parsed-log",
      title: "A log, read by a grammar",
      about: "The grammar parses each line. Its labels and rules are the variables.",
      source: `Time " " user " from " Address (outcome == "Failed" ? " was refused" : " was let in")`,
      grammar: lines(
        "Line    ::= Time ' ' outcome:Word ' password for ' user:Word",
        "            ' from ' Address ' port ' port:Number",
        "Time    ::= Number ':' Number ':' Number",
        "Address ::= Number ('.' Number)+",
        "Word    ::= [A-Za-z]+",
        "Number  ::= [0-9]+",
      ),
      input: LOG,
    },
    {
      id: "mistakes",
      title: "Mistakes to fix",
      about: "Every mistake is found at once. Click one to go there, or click its fix.",
      source: `Status = "open" ? uper(Custmer) : "done"`,
      input: ORDERS,
    },
  ],
  reference: [
    [`a " and " b`, "Expressions side by side are joined."],
    [`"text"  'text'`, "A constant. Single quotes ignore case."],
    ["[Event Time]", "A variable with other characters in its name"],
    ["a.7.3  a..5  a.-3", "Extraction: `text.begin.end`"],
    [`a."=";1.";";-1`, "Each side is a list of steps: searches and moves."],
    [`a*"x"*"y"  a*"x"`, "Replace every x by y; remove every x"],
    ["test ? a : b", "A condition. `: b` may be left out."],
    ["== != < <= > >=", "Comparisons, as text unless a side is a number or an enumeration"],
    ["a ^ b  a !^ b", "Contains; does not contain"],
    ["! && ||", "Not, and, or"],
    ["`#+`  /\\d+/", "A linear expression; a regular expression"],
    ["-a  +a", "Ignore case; respect case"],
    ["upper(a)", FUNCTIONS],
    ["round(mul(a, 1.19), 2)", CALCULATIONS],
  ],
};
