package io.tucket.formats.table;

import io.tucket.formats.text.Names;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the value column that each flag column speaks of. */
final class FlagPairs {
    private FlagPairs() {}

    /**
     * Returns the flag column of each value column that has one.
     *
     * @param named the value columns that the user has named, which pair in their order if they are as many
     */
    static Map<Integer, Integer> find(Tables table, List<Integer> flags, @Nullable List<String> named)
            throws IOException {
        List<Integer> values = named != null && table.hasAll(named) ? table.find(named, "--values") : List.of();
        Sample sample = Sample.head(table, NoDataMarks.NONE);
        Map<Integer, Integer> flagOf = new HashMap<>();
        for (int at = 0; at < flags.size(); at++) {
            int flag = flags.get(at);
            Optional<Integer> value = values.size() == flags.size()
                    ? Optional.of(values.get(at))
                    : byName(table, flags, flag).or(() -> before(sample, flags, flag));
            if (value.isEmpty() || flags.contains(value.get()) || flagOf.put(value.get(), flag) != null) {
                throw table.all
                        .get(0)
                        .file()
                        .refusal(
                                ("it is not clear which values the flag column %s is for. Name one value column for each"
                                                + " flag column with --values or --time-columns, or use --where for a flag of the whole row")
                                        .formatted(Text.quote(table.columns.get(flag))));
            }
        }
        return flagOf;
    }

    /** The column whose name starts or ends that of the flag, or else the one value column of a long table. */
    private static Optional<Integer> byName(Tables table, List<Integer> flags, int flag) {
        String name = Names.key(table.columns.get(flag));
        List<Integer> others = IntStream.range(0, table.fileColumn())
                .filter(column -> !flags.contains(column))
                .boxed()
                .toList();
        return others.stream()
                .filter(column -> {
                    String key = Names.key(table.columns.get(column));
                    // The t of a temperature is in too many words.
                    return key.length() > 1 && (name.startsWith(key) || name.endsWith(key));
                })
                .max(Comparator.comparing(column -> table.columns.get(column).length()))
                .or(() -> others.stream()
                        .filter(column -> flags.size() == 1 && Names.isValue(table.columns.get(column)))
                        .findFirst());
    }

    /** A single flag at the end of a row may be for all of its values, so only several go by their places. */
    private static Optional<Integer> before(Sample sample, List<Integer> flags, int flag) {
        return Optional.of(flag - 1)
                .filter(column -> flags.size() > 1
                        && column >= 0
                        && (ColumnBehaviour.holdsNumbers(sample, column)
                                || sample.texts(column).isEmpty()));
    }
}
