import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.TokenStream;

/**
 * Builds the trees of some files with a parser that ANTLR has generated, twice, and prints the
 * nanoseconds of CPU time that its thread took for each round. The arguments are the lexer's class,
 * the parser's class, the start rule and the files.
 */
public final class Timer {
    private Timer() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        List<String> texts = new ArrayList<>();
        for (int index = 3; index < arguments.length; index++) {
            texts.add(Files.readString(Path.of(arguments[index])));
        }
        for (int round = 0; round < 2; round++) {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            for (String text : texts) {
                Lexer lexer = (Lexer) Class.forName(arguments[0]).getConstructor(CharStream.class).newInstance(CharStreams.fromString(text));
                Parser parser = (Parser) Class.forName(arguments[1]).getConstructor(TokenStream.class).newInstance(new CommonTokenStream(lexer));
                parser.getClass().getMethod(arguments[2]).invoke(parser);
                if (parser.getNumberOfSyntaxErrors() > 0) {
                    throw new IllegalStateException("ANTLR refuses a file");
                }
            }
            System.out.println(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
        }
    }
}
