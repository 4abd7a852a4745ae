package io.tucket.formats.table;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.TextFile;
import java.util.List;
import java.util.Map;

/** A text file with a header above its rows. */
interface HeadedTable extends Table {
    TextFile text();

    Header header();

    /** The separator as its flag spells it. */
    String separatorName();

    @Override
    default InputFile file() {
        return text().file();
    }

    @Override
    default List<String> columns() {
        return header().columns();
    }

    @Override
    default List<String> remarks() {
        return header().remarks(file());
    }

    @Override
    default Map<String, String> decisions() {
        return Map.of(
                "--encoding",
                text().charset().name(),
                "--separator",
                separatorName(),
                "--skip-rows",
                String.valueOf(header().linesAbove()));
    }
}
