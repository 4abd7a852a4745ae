package io.tucket.protocol;

import io.tucket.avro.Definition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ranks of a network whose mode gains rows. One that covered the whole mode goes on doing so, up to a limit. */
public final class GrownRanks {
    /** These are the defaults for a large mode. */
    public static final int MOST_IN_ANSWERS = 10;

    private static final int MOST_STORED = 16;

    private GrownRanks() {}

    /** Changes the ranks that the definition states. Its modes are counted without time. */
    public static void apply(Definition definition, int mode, int formerSize, int size) {
        definition.setRanks(grown(definition.getRanks(), mode + 1, formerSize, Math.min(size, MOST_IN_ANSWERS)));
        definition.setStoredRanks(
                grown(definition.getStoredRanks(), mode + 1, formerSize, Math.min(size, MOST_STORED)));
    }

    private static @Nullable List<Integer> grown(
            @Nullable List<Integer> ranks, int position, int formerSize, int most) {
        if (ranks == null || position >= ranks.size() || ranks.get(position) < formerSize) {
            return ranks;
        }
        List<Integer> grown = new ArrayList<>(ranks);
        grown.set(position, Math.max(ranks.get(position), most));
        return grown;
    }
}
