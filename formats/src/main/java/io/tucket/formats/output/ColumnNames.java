package io.tucket.formats.output;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Turns users' names into the names of a CSV table's columns, of which no two may be the same. */
final class ColumnNames {
    private final Set<String> taken;

    ColumnNames(Collection<String> reserved) {
        taken = new HashSet<>(reserved);
    }

    /** A name that is taken gets a trailing underscore, which the reader ignores when it matches columns. */
    String next(String wanted) {
        String name = CsvCells.text(wanted);
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }
}
