package io.tucket.cli.flags;

import io.tucket.avro.Range;
import io.tucket.avro.WithdrawnCells;
import io.tucket.formats.dataset.RevisionRules;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Durations;
import io.tucket.protocol.time.Times;
import java.io.File;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Stack;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The flags that amend a history. They are checked as they are parsed, so before any work. */
final class RevisionFlags {
    @Option(
            names = "--revise",
            arity = "0..1",
            paramLabel = "REACH",
            preprocessor = BareRevise.class,
            converter = ReachConverter.class,
            description = "Let closed steps take data: all of them, or as far back as --revise=30d or --revise=720"
                    + " slices.")
    @Nullable
    String revise;

    @Option(
            names = "--replace",
            description = "Every row takes the place of what is stored, and an empty cell makes it missing."
                    + " Implies --revise.")
    boolean replace;

    @Option(
            names = "--withdraw",
            paramLabel = "FROM..TO",
            preprocessor = OneOffCommands.class,
            converter = TimeRangeConverter.class,
            description = "For run, readings and send: remove the steps of these times, before any INPUT is added."
                    + " Implies --revise. Repeatable.")
    List<Range> withdrawn = new ArrayList<>();

    @Option(
            names = "--withdraw-select",
            paramLabel = "MODE=A,B",
            converter = SelectFlag.ChoiceConverter.class,
            description = "Make only these labels' cells missing in each --withdraw range. Repeatable.")
    List<SelectFlag.Choice> withdrawnLabels = new ArrayList<>();

    @Option(names = "--grow", description = "Add unknown stations and features to the network.")
    boolean grow;

    @Option(names = "--exact-slices", description = "Keep wide slices as they came, for revisions and exact fits.")
    boolean exactSlices;

    RevisionRules rules() {
        if (withdrawn.isEmpty() && !withdrawnLabels.isEmpty()) {
            throw new BadInput("--withdraw-select needs --withdraw FROM..TO; for all times, give --withdraw ..");
        }
        Map<String, List<String>> select = SelectFlag.labelsByMode(withdrawnLabels);
        return new RevisionRules(
                revise,
                replace,
                grow,
                exactSlices,
                withdrawn.stream()
                        .map(range -> new WithdrawnCells(range.getFrom(), range.getTo(), select))
                        .toList());
    }

    /** The word after a bare --revise is an INPUT, unless it is a reach such as 30d and no file has that name. */
    static final class BareRevise implements IParameterPreprocessor {
        @Override
        public boolean preprocess(Stack<String> rest, CommandSpec command, ArgSpec flag, Map<String, Object> info) {
            boolean reachFollows = !rest.isEmpty()
                    && rest.peek().matches("all|\\d+(s|m|min|h|d|w|mo|y)")
                    && !new File(rest.peek()).exists();
            if (!"=".equals(info.get("separator")) && !reachFollows) {
                rest.push(RevisionRules.WHOLE_HISTORY);
            }
            return false;
        }
    }

    static final class ReachConverter implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            try {
                if (text.equals(RevisionRules.WHOLE_HISTORY)
                        || text.matches("0*[1-9]\\d{0,14}")
                        || !Durations.parse(text).isZero()) {
                    return text;
                }
            } catch (BadInput e) {
                throw unreadable(text);
            }
            throw unreadable(text);
        }

        private static TypeConversionException unreadable(String text) {
            return new TypeConversionException(
                    "it must be all, a duration such as 30d or a number of slices, not " + Text.quote(text));
        }
    }

    /** A server would withdraw again at each start, and the other commands have no history to withdraw from. */
    static final class OneOffCommands implements IParameterPreprocessor {
        @Override
        public boolean preprocess(Stack<String> rest, CommandSpec command, ArgSpec flag, Map<String, Object> info) {
            if (!Set.of("run", "readings", "send").contains(command.name())) {
                throw new ParameterException(
                        command.commandLine(),
                        "--withdraw is for run, readings and send"
                                + (command.name().equals("serve")
                                        ? "; to withdraw from a server, write the withdrawal to its --watch folder"
                                                + " with send --folder"
                                        : ""));
            }
            return false;
        }
    }

    static final class TimeRangeConverter implements ITypeConverter<Range> {
        @Override
        public Range convert(String text) {
            try {
                Range range = Ranges.parse(text);
                Stream.of(range.getFrom(), range.getTo())
                        .filter(Objects::nonNull)
                        .forEach(time -> Times.parse(time, ZoneOffset.UTC));
                if (range.getFromIndex() == null && range.getToIndex() == null) {
                    return range;
                }
            } catch (BadInput e) {
                throw unreadable(text);
            }
            throw unreadable(text);
        }

        private static TypeConversionException unreadable(String text) {
            return new TypeConversionException(
                    "it must be a range of times, such as 2026-01-01..2026-01-08, not " + Text.quote(text));
        }
    }
}
