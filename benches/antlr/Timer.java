import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Prints the best seconds that a generated parser takes for all of some files, without building a tree.
 *
 * <p>Arguments: the classes of the lexer and the parser, the start rule, LL or SLL, the seconds to run, and the files.
 * SLL is the recipe for speed: a file is parsed again with LL only if that fails.
 */
public class Timer {
    public static void main(String[] arguments) throws Exception {
        List<CharStream> inputs = new ArrayList<>();
        for (String file : List.of(arguments).subList(5, arguments.length)) {
            inputs.add(CharStreams.fromPath(Path.of(file)));
        }
        Lexer lexer = (Lexer) Class.forName(arguments[0]).getConstructor(CharStream.class).newInstance(inputs.get(0));
        CommonTokenStream tokens = new CommonTokenStream(lexer);
        Parser parser = (Parser) Class.forName(arguments[1]).getConstructor(TokenStream.class).newInstance(tokens);
        parser.setBuildParseTree(false);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        var start = parser.getClass().getMethod(arguments[2]);

        // The early rounds fill ANTLR's caches and warm the JIT compiler. Only the best counts.
        long best = Long.MAX_VALUE;
        long end = System.nanoTime() + (long) (Double.parseDouble(arguments[4]) * 1e9);
        for (int round = 0; round < 5 || System.nanoTime() < end; round++) {
            long before = System.nanoTime();
            for (CharStream input : inputs) {
                input.seek(0);
                lexer.setInputStream(input);
                tokens.setTokenSource(lexer);
                parser.setTokenStream(tokens);
                parser.getInterpreter().setPredictionMode(PredictionMode.valueOf(arguments[3]));
                try {
                    start.invoke(parser);
                } catch (java.lang.reflect.InvocationTargetException failure) {
                    if (!(failure.getCause() instanceof ParseCancellationException)) {
                        throw failure;
                    }
                    parser.reset();
                    parser.getInterpreter().setPredictionMode(PredictionMode.LL);
                    start.invoke(parser);
                }
            }
            best = Math.min(best, System.nanoTime() - before);
        }
        System.out.println(best / 1e9);
    }
}
