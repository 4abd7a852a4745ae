package io.tucket.formats.table;

import io.tucket.formats.input.InputFile;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * A file of rows under named columns, which can be read many times and from any thread. A format has only to give its
 * rows as text.
 */
public interface Table {
    InputFile file();

    List<String> columns();

    /** The settings with which the file is read, as the flags that would choose them. */
    Map<String, String> decisions();

    /** The columns whose roles the format itself states, so that they need no guessing. */
    default Roles roles() {
        return Roles.UNKNOWN;
    }

    /** What the user should be told of how the file is read. */
    default List<String> remarks() {
        return List.of();
    }

    void read(Rows rows) throws IOException;

    /** Passes on the same rows and faults as {@link #read}, in blocks. */
    default void readBlocks(Blocks blocks) throws IOException {
        BlockWriter.write(columns().size(), blocks, this::read);
    }

    /** The file's table, of which this one may have only some rows. */
    default Table whole() {
        return this;
    }

    /**
     * Names of columns, as {@code --time}, {@code --by} and {@code --values} would give them. A list is empty if the
     * format does not say.
     */
    record Roles(List<String> time, List<String> by, List<String> values) {
        public static final Roles UNKNOWN = new Roles(List.of(), List.of(), List.of());
    }

    /** Receives a table's rows. */
    interface Rows {
        /** Takes one stripped cell per column, and returns whether to go on. */
        boolean row(List<String> cells, long line) throws IOException;

        default void unreadable(long line, String reason, String detail) throws IOException {}
    }

    /** Receives a table's blocks. */
    interface Blocks {
        /** Returns whether to go on. */
        boolean block(CellBlock block) throws IOException;
    }
}
