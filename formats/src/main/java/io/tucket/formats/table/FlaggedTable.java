package io.tucket.formats.table;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A table without its flag columns, in which a value whose flag is not valid is missing. */
final class FlaggedTable extends DerivedTable {
    private final Map<Integer, Integer> flagOf;
    private final List<String> valid;
    private final int[] kept;

    /** @param flagOf the flag's column for each value column that has one */
    FlaggedTable(Table source, Map<Integer, Integer> flagOf, List<String> valid) {
        super(
                source,
                IntStream.of(kept(source, flagOf))
                        .mapToObj(source.columns()::get)
                        .toList());
        this.flagOf = flagOf;
        this.valid = valid;
        kept = kept(source, flagOf);
    }

    private static int[] kept(Table source, Map<Integer, Integer> flagOf) {
        return IntStream.range(0, source.columns().size())
                .filter(column -> !flagOf.containsValue(column))
                .toArray();
    }

    @Override
    DerivedTable over(Table other) {
        return new FlaggedTable(other, flagOf, valid);
    }

    @Override
    Step step() {
        CellChoice choice = new CellChoice(valid);
        int[] flags = IntStream.of(kept)
                .map(column -> flagOf.getOrDefault(column, -1))
                .toArray();
        return (block, row, out) -> {
            for (int at = 0; at < kept.length; at++) {
                if (flags[at] < 0
                        || choice.has(block, row, flags[at])
                        || block.text(row, kept[at]).isEmpty()) {
                    out.copy(block, row, kept[at]);
                } else {
                    out.addEmpty();
                    out.note("values whose flag is not valid, taken as missing", 1);
                }
            }
            return out.endRow(block.lines[row]);
        };
    }
}
