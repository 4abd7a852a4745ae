package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Step;
import java.time.Duration;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Warns of a scaling that rests on too little data to suit what comes later. */
final class LittleData {
    private static final int LEAST_SLICES = 30;

    /** Weather and traffic change from day to day, so one day's deviation may be a tenth of the usual. */
    private static final long LEAST_MILLIS = Duration.ofDays(7).toMillis();

    /** Shorter steps are those of machines and experiments, for which a week means nothing. */
    private static final long SHORTEST_STEP_MILLIS = Duration.ofSeconds(1).toMillis();

    private LittleData() {}

    /** @param groups the features or cells whose scaling this input fixes */
    static void warn(
            Definition definition,
            CellStatistics statistics,
            BitSet groups,
            IntFunction<String> name,
            Account account) {
        long step = definition.getStep() == null
                ? 0
                : Step.parse(definition.getStep()).meanMillis();
        long least = Math.max(LEAST_SLICES, step < SHORTEST_STEP_MILLIS ? 0 : LEAST_MILLIS / step);
        // A feature with a few gaps in a long enough input is scaled well enough.
        long enough = statistics.slices() < least ? least : least / 2;
        int[] thin = groups.stream()
                .filter(group -> statistics.slicesWith(group) < enough)
                .toArray();
        if (thin.length == 0) {
            return;
        }
        long most = IntStream.of(thin).mapToLong(statistics::slicesWith).max().orElse(0);
        String names = IntStream.of(thin).mapToObj(name).collect(Collectors.joining(", "));
        account.say(String.format(
                Locale.ROOT,
                "warning: this input fixes the scaling of %snetwork %s from only %,d %s, which may not suit later data."
                        + " Start with %,d slices or more, put a scaling in the definition, or rescale later with"
                        + " tucket savepoint rewrite DIR --output NEW --scale %s",
                thin.length == definition.getScaling().getScale().size() ? "" : Text.cut(names, 200) + " in ",
                Text.quote(definition.getNetwork()),
                most,
                most == 1 ? "slice" : "slices",
                least,
                ScalingRule.of(definition).name().toLowerCase(Locale.ROOT)));
    }
}
