package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.tucket.cli.bench.BenchCommand;
import io.tucket.cli.command.AskCommand;
import io.tucket.cli.command.DemoCommand;
import io.tucket.cli.command.DescribeCommand;
import io.tucket.cli.command.ReadingsCommand;
import io.tucket.cli.command.RunCommand;
import io.tucket.cli.command.SavepointCommand;
import io.tucket.cli.command.SendCommand;
import io.tucket.cli.command.ServeCommand;
import io.tucket.cli.command.Subcommand;
import io.tucket.cli.flags.StrictFlag;
import io.tucket.cli.launch.ClassDataArchive;
import io.tucket.cli.launch.VectorModule;
import io.tucket.cli.output.Printer;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.RunnerFailure;
import io.tucket.protocol.codec.StoredRecords;
import io.tucket.state.savepoint.Snapshot;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The {@code tucket} command. It exits with 2 for bad usage or unusable input, with 3 if rows are lost under --strict,
 * and with 1 for any other failure.
 */
@Command(
        name = "tucket",
        description = "Tucker decompositions of any time range of a sensor network.",
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Tucket.Version.class,
        usageHelpAutoWidth = true,
        sortOptions = false,
        abbreviateSynopsis = true)
public final class Tucket {
    private static final List<Class<?>> SUBCOMMANDS = List.of(
            DemoCommand.class,
            RunCommand.class,
            ReadingsCommand.class,
            DescribeCommand.class,
            BenchCommand.class,
            SendCommand.class,
            AskCommand.class,
            SavepointCommand.class,
            ServeCommand.class);

    @Option(
            names = {"-v", "--verbose"},
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show Flink's and Kafka's logs, and stack traces.")
    boolean verbose;

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        // Picocli would open every jar to look for Groovy.
        System.setProperty("picocli.disable.closures", "true");
        configureLogs(
                List.of(arguments).contains("--verbose") || List.of(arguments).contains("-v"));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        VectorModule.load();
        // System.out is not used, because it would swallow a full disk or a closed pipe.
        System.exit(run(
                new Terminal(
                        new FileOutputStream(FileDescriptor.out), System.err, Boolean.getBoolean("tucket.terminal")),
                arguments));
    }

    /** Returns the exit status. */
    public static int run(Terminal terminal, String... arguments) {
        Tucket root = new Tucket();
        Printer printer = new Printer(terminal.out(), terminal.err(), terminal.interactive());
        CommandLine commands = withSubcommands(new CommandLine(root), arguments)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Path.class, Tucket::localPath)
                .setOverwrittenOptionsAllowed(true)
                .setOut(new PrintWriter(terminal.out(), true, UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, UTF_8));
        commands.setParameterExceptionHandler((error, _arguments) -> {
            printer.say("tucket: " + error.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(error, commands.getErr());
            printer.say("See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return 2;
        });
        return commands.setExecutionStrategy(parsed -> requireNonNullElseGet(
                        CommandLine.executeHelpRequest(parsed), () -> root.execute(parsed, printer)))
                .execute(arguments);
    }

    /** Picocli takes long to model a subcommand, so if the first argument names one, the others are left out. */
    private static CommandLine withSubcommands(CommandLine root, String[] arguments) {
        for (Class<?> subcommand : SUBCOMMANDS) {
            if (arguments.length > 0
                    && subcommand.getAnnotation(Command.class).name().equals(arguments[0])) {
                return root.addSubcommand(subcommand);
            }
        }
        SUBCOMMANDS.forEach(root::addSubcommand);
        return root.addSubcommand(CommandLine.HelpCommand.class);
    }

    /** Java would take s3://bucket/file for a local folder named "s3:". */
    private static Path localPath(String text) {
        if (Snapshot.isRemote(text)) {
            throw new CommandLine.TypeConversionException(
                    "this must be a local path; only savepoints and exports can be on S3");
        }
        return Path.of(text);
    }

    private int execute(CommandLine.ParseResult parsed, Printer printer) {
        List<CommandLine> path = parsed.asCommandLineList();
        CommandLine last = path.get(path.size() - 1);
        if (!(last.getCommandSpec().userObject() instanceof Subcommand command)) {
            last.usage(last.getErr());
            return 2;
        }
        try (Scratch scratch = new Scratch()) {
            command.run(printer, scratch.folder());
            ClassDataArchive.writeAtExit();
            return 0;
        } catch (StrictFlag.RowsLost e) {
            printer.say("tucket: " + e.getMessage());
            return 3;
        } catch (Exception | OutOfMemoryError e) {
            printer.say("tucket: " + describe(e));
            if (verbose || !isExplained(e)) {
                e.printStackTrace(printer.err());
            }
            return e instanceof BadInput
                            || e instanceof InvalidPathException
                            || e instanceof NoSuchFileException
                            || e instanceof AccessDeniedException
                    ? 2
                    : 1;
        }
    }

    /** Whether the message says enough. Anything else is a bug, and its stack trace is needed to find it. */
    private static boolean isExplained(Throwable failure) {
        return failure instanceof BadInput
                || failure instanceof InvalidPathException
                || failure instanceof RunnerFailure
                || failure instanceof IOException
                || failure instanceof UncheckedIOException
                || failure instanceof InterruptedException
                || failure instanceof OutOfMemoryError;
    }

    private static String describe(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return "out of memory; give Java more, as with TUCKET_JAVA_OPTS=-Xmx8g";
        }
        if (failure instanceof NoSuchFileException || failure instanceof AccessDeniedException) {
            return failure.getMessage()
                    + (failure instanceof NoSuchFileException ? " does not exist" : ": permission denied");
        }
        return requireNonNullElse(failure.getMessage(), failure.toString());
    }

    private static void configureLogs(boolean verbose) {
        Map<String, String> settings = verbose
                ? Map.of("defaultLogLevel", "info")
                : Map.of(
                        "defaultLogLevel",
                        "off",
                        "log.io.tucket",
                        "info",
                        "log.io.tucket.no-gpu",
                        "off",
                        "showThreadName",
                        "false",
                        "showLogName",
                        "false");
        settings.forEach((key, value) -> System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "tucket " + Tucket.class.getPackage().getImplementationVersion() + ", stored format "
                        + StoredRecords.FORMAT
            };
        }
    }
}
