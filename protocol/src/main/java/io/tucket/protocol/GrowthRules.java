package io.tucket.protocol;

import io.tucket.avro.Definition;
import io.tucket.avro.Scaling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the reader of files and the job must agree on when a mode gains rows. */
public final class GrowthRules {
    /** These are the default ranks of a large mode. */
    private static final int MOST_IN_ANSWERS = 10;

    private static final int MOST_STORED = 16;
    private static final Pattern ROW_NUMBER = Pattern.compile("[0-9]{1,6}");

    private GrowthRules() {}

    /** Whether a mode without labels can grow up to this row. */
    public static boolean isRowNumber(String label) {
        return ROW_NUMBER.matcher(label).matches();
    }

    /** Whether a new feature needs one offset and one scale of its own. See also {@link CellScalings}. */
    public static boolean scalesEachFeature(Definition definition) {
        Scaling scaling = definition.getScaling();
        int[] shape = Records.shape(definition);
        return scaling != null
                && scaling.getShape() == null
                && shape.length > 0
                && Stream.of(scaling.getOffset(), scaling.getScale())
                        .allMatch(numbers -> numbers.size() == 1 || numbers.size() == shape[shape.length - 1])
                && Math.max(scaling.getOffset().size(), scaling.getScale().size()) == shape[shape.length - 1];
    }

    /** A rank that covered its whole mode goes on doing so, up to a limit. */
    public static int grownAnswerRank(int rank, int formerSize, int size) {
        return grown(rank, formerSize, Math.min(size, MOST_IN_ANSWERS));
    }

    /** Grows the ranks that the definition states. Its modes are counted without time. */
    public static void growRanks(Definition definition, int mode, int formerSize, int size) {
        definition.setRanks(changed(definition.getRanks(), mode + 1, rank -> grownAnswerRank(rank, formerSize, size)));
        definition.setStoredRanks(changed(
                definition.getStoredRanks(), mode + 1, rank -> grown(rank, formerSize, Math.min(size, MOST_STORED))));
    }

    private static int grown(int rank, int formerSize, int most) {
        return rank < formerSize ? rank : Math.max(rank, most);
    }

    private static @Nullable List<Integer> changed(@Nullable List<Integer> ranks, int position, IntUnaryOperator rule) {
        if (ranks == null || position >= ranks.size()) {
            return ranks;
        }
        List<Integer> changed = new ArrayList<>(ranks);
        changed.set(position, rule.applyAsInt(ranks.get(position)));
        return changed;
    }
}
