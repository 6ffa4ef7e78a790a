import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.antlr.v4.Tool;
import org.antlr.v4.parse.ANTLRParser;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.LexerInterpreter;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.Rule;

/**
 * Prints what ANTLR makes of the examples in a checkout of antlr/grammars-v4, and of a damaged copy
 * of each, as one line of JSON for each input. Grammars with actions are left out.
 */
public final class Judge {
    private static final int LARGEST_EXAMPLE = 60_000;
    private static final int MAX_EXAMPLES = 25;
    /** ANTLR needs minutes for some grammars, so an input that is not done by then is left out. */
    private static final long NANOS_FOR_A_GRAMMAR = 4_000_000_000L;
    private static final PrintStream OUT = new PrintStream(System.out, false, StandardCharsets.UTF_8);

    private final Grammar lexer;
    private final Grammar parser;
    private final long deadline = System.nanoTime() + NANOS_FOR_A_GRAMMAR;
    private LexerInterpreter lexing;
    private ParserInterpreter parsing;

    private static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private Judge(Grammar lexer, Grammar parser) {
        this.lexer = lexer;
        this.parser = parser;
    }

    public static void main(String[] arguments) throws IOException {
        for (Path description : files(Path.of(arguments[0]), Integer.MAX_VALUE)) {
            if (description.endsWith("desc.xml")) {
                try {
                    judgeFolder(description.getParent());
                } catch (RuntimeException | StackOverflowError error) {
                    System.err.println(description.getParent() + ": left out: " + error);
                }
                OUT.flush();
            }
        }
    }

    private static List<Path> files(Path folder, int depth) throws IOException {
        try (Stream<Path> all = Files.walk(folder, depth)) {
            return all.filter(Files::isRegularFile).sorted().toList();
        }
    }

    private static Optional<String> find(String pattern, Path file) throws IOException {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        Matcher found = Pattern.compile(pattern).matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
        return found.find() ? Optional.of(found.group(1).trim()) : Optional.empty();
    }

    private static void judgeFolder(Path folder) throws IOException {
        Path scratch = Files.createTempDirectory("judge");
        Tool tool = new Tool(new String[] {"-lib", folder.toString(), "-o", scratch.toString(), "-encoding", "UTF-8"});
        tool.removeListeners();
        Optional<String> named = find("<entry-point>(.*?)<", folder.resolve("desc.xml"));
        Optional<String> start = named.isPresent() ? named : find("<entryPoint>(.*?)<", folder.resolve("pom.xml"));
        List<Grammar> grammars = new ArrayList<>();
        for (Path file : files(folder, 1)) {
            if (file.toString().endsWith(".g4")) {
                Grammar grammar = tool.createGrammar(tool.parseGrammar(file.toAbsolutePath().toString()));
                grammar.fileName = file.toAbsolutePath().toString();
                if (grammar.getOptionString("superClass") != null
                        || !grammar.ast.getNodesWithType(ANTLRParser.ACTION).isEmpty()
                        || !grammar.ast.getNodesWithType(ANTLRParser.SEMPRED).isEmpty()) {
                    throw new IllegalStateException("it has actions");
                }
                grammars.add(grammar);
            }
        }
        Grammar parser = grammars.stream()
                .filter(grammar -> !grammar.isLexer() && start.map(rule -> definesRule(grammar, rule)).orElse(true))
                .findFirst()
                .orElseThrow();
        Grammar lexer = grammars.stream()
                .filter(grammar -> grammar.name.equals(parser.getOptionString("tokenVocab")))
                .findFirst()
                .orElse(null);
        if (lexer != null) {
            tool.process(lexer, false);
            List<String> vocabulary = new ArrayList<>();
            lexer.tokenNameToTypeMap.forEach((name, type) -> vocabulary.add(type < 0 ? "" : name + "=" + type));
            lexer.stringLiteralToTypeMap.forEach((text, type) -> vocabulary.add(text + "=" + type));
            Files.write(scratch.resolve(lexer.name + ".tokens"), vocabulary.stream().filter(line -> !line.isEmpty()).toList());
        }
        tool.process(parser, false);
        if (tool.getNumErrors() > 0) {
            throw new IllegalStateException("ANTLR refuses it");
        }
        Rule rule = start.map(parser::getRule).orElseGet(() -> parser.rules.values().stream()
                .filter(candidate -> candidate.ast.toStringTree().contains("EOF"))
                .findFirst()
                .orElseThrow());
        new Judge(lexer != null && !parser.isCombined() ? lexer : parser, parser).judgeExamples(folder, rule);
    }

    private static boolean definesRule(Grammar grammar, String name) {
        return grammar.ast.getNodesWithType(ANTLRParser.RULE).stream().anyMatch(rule -> rule.getChild(0).getText().equals(name));
    }

    private void judgeExamples(Path folder, Rule start) throws IOException {
        String inputs = find("<inputs>([^*<]*)", folder.resolve("desc.xml")).orElse("examples");
        Path root = Files.isDirectory(folder.resolve(inputs)) ? folder.resolve(inputs) : folder.resolve("examples");
        if (!Files.isDirectory(root)) {
            throw new IllegalStateException("it has no examples");
        }
        List<Path> examples = new ArrayList<>();
        for (Path file : files(root, Integer.MAX_VALUE)) {
            if (!file.toString().matches(".*\\.(errors|tree|trq)") && Files.size(file) <= LARGEST_EXAMPLE) {
                examples.add(file);
            }
        }
        Random random = new Random(1);
        java.util.Collections.shuffle(examples, random);
        try {
            for (Path file : examples.subList(0, Math.min(examples.size(), MAX_EXAMPLES))) {
                try {
                    String text = Files.readString(file).replaceFirst("^\uFEFF", "");
                    judge(start, file.toString(), text);
                    judge(start, file + " (damaged)", damaged(text, random));
                } catch (CharacterCodingException notUnicode) {
                    System.err.println(file + ": left out: it is not UTF-8");
                }
            }
        } catch (OutOfTime late) {
            System.err.println(folder + ": some examples are left out for lack of time");
        }
    }

    /** The text with a few characters left out or doubled. */
    private static String damaged(String text, Random random) {
        int length = text.codePointCount(0, text.length());
        int from = random.nextInt(length + 1);
        int start = text.offsetByCodePoints(0, from);
        int end = text.offsetByCodePoints(0, Math.min(length, from + 1 + random.nextInt(4)));
        return random.nextBoolean() ? text.substring(0, start) + text.substring(end) : text.substring(0, end) + text.substring(start);
    }

    private void judge(Rule start, String name, String text) {
        String tree;
        try {
            tree = json(tree(start, text));
        } catch (ParseCancellationException | java.util.EmptyStackException rejected) {
            tree = "null";
        }
        OUT.println("{\"grammar\":" + json(parser.fileName) + ",\"start\":" + json(start.name) + ",\"name\":" + json(name)
                + ",\"input\":" + json(text) + ",\"tree\":" + tree + "}");
    }

    private String tree(Rule start, String text) {
        BaseErrorListener bail = new BaseErrorListener() {
            @Override
            public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String message, RecognitionException cause) {
                throw new ParseCancellationException();
            }
        };
        if (lexing == null) {
            lexing = lexer.createLexerInterpreter(CharStreams.fromString(""));
            lexing.removeErrorListeners();
            lexing.addErrorListener(bail);
            parsing = parser.createParserInterpreter(new CommonTokenStream(lexing));
            parsing.removeErrorListeners();
            parsing.setErrorHandler(new BailErrorStrategy());
        }
        lexing.setInputStream(CharStreams.fromString(text));
        CommonTokenStream tokens = new CommonTokenStream(lexing) {
            @Override
            public void consume() {
                if (System.nanoTime() > deadline || size() > 4 * LARGEST_EXAMPLE) {
                    throw new OutOfTime();
                }
                super.consume();
            }

            @Override
            protected int fetch(int count) {
                if (System.nanoTime() > deadline) {
                    throw new OutOfTime();
                }
                return super.fetch(count);
            }
        };
        parsing.setTokenStream(tokens);
        ParserRuleContext root = parsing.parse(start.index);
        if (tokens.LA(1) != Token.EOF) {
            throw new ParseCancellationException();
        }
        int[] points = text.codePoints().toArray();
        int[] offsets = new int[points.length + 1];
        for (int index = 0; index < points.length; index++) {
            offsets[index + 1] = offsets[index] + Character.toString(points[index]).getBytes(StandardCharsets.UTF_8).length;
        }
        List<String> nodes = new ArrayList<>();
        addNodes(root, offsets, nodes);
        nodes.removeIf(String::isEmpty);
        return String.join(",", nodes);
    }

    /** Adds the rules that read something, outer ones first, and gives the span of the tokens below, if there are any. */
    private int[] addNodes(ParseTree tree, int[] offsets, List<String> nodes) {
        if (tree instanceof TerminalNode leaf) {
            Token token = leaf.getSymbol();
            return token.getType() == Token.EOF ? null : new int[] {offsets[token.getStartIndex()], offsets[token.getStopIndex() + 1]};
        }
        int place = nodes.size();
        nodes.add("");
        int[] span = null;
        for (int index = 0; index < tree.getChildCount(); index++) {
            int[] inner = addNodes(tree.getChild(index), offsets, nodes);
            if (inner != null) {
                span = new int[] {span == null ? inner[0] : span[0], inner[1]};
            }
        }
        if (span != null && span[0] < span[1]) {
            nodes.set(place, parser.getRule(((ParserRuleContext) tree).getRuleIndex()).name + " " + span[0] + " " + span[1]);
        }
        return span;
    }

    private static String json(String text) {
        StringBuilder out = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            out.append(c < ' ' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : String.valueOf(c));
        }
        return out.append('"').toString();
    }
}
