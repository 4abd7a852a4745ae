package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.WithdrawnCells;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for amending a history. A setting that is null or false leaves a definition as it is.
 *
 * @param revise how far back closed steps take data
 * @param replace whether every row takes the place of what is stored
 * @param withdrawals what is withdrawn before the input's rows
 */
public record RevisionRules(
        @Nullable String revise, boolean replace, boolean grow, boolean exactSlices, List<WithdrawnCells> withdrawals) {
    public static final String WHOLE_HISTORY = "all";
    public static final RevisionRules NONE = new RevisionRules(null, false, false, false, List.of());

    public void applyTo(Definition definition) {
        if (revise != null) {
            definition.setRevise(revise);
        } else if (definition.getRevise() == null && (replace || !withdrawals.isEmpty())) {
            definition.setRevise(WHOLE_HISTORY);
        }
        if (grow) {
            definition.setGrow(true);
        }
        if (exactSlices) {
            definition.setExactSlices(true);
        }
    }
}
