package io.tucket.formats.output;

import java.util.List;
import java.util.function.Consumer;

/** Rows for a CSV table, whose cells are already escaped. */
interface CsvRows {
    /** The columns' names, of which no two are the same. */
    List<String> columns();

    void forEach(Consumer<List<String>> out);
}
