package io.tucket.converters.parquet;

import io.tucket.formats.input.ExpansionLimit;
import io.tucket.formats.input.InputFile;

/** Checks a page's declared size before any heap is taken for it. Each column holds its dictionary and one page. */
final class PageBudget {
    static final String ADVICE = "write it with no compression and no dictionaries, or as CSV";

    private final InputFile file;
    private final ExpansionLimit limit;
    private final long most = Runtime.getRuntime().maxMemory() / 3;
    private long held;

    PageBudget(InputFile file, ExpansionLimit limit) {
        this.file = file;
        this.limit = limit;
    }

    /** Counts a page that takes the place of one with so many bytes. */
    void take(long bytes, long freed) {
        limit.add(bytes, file, ADVICE);
        held += bytes - freed;
        if (held > most) {
            throw file.refusal("the pages of this Parquet file need over " + (most >> 20)
                    + " MB at once, which is a third of the heap; write it with smaller row groups, or give Java more,"
                    + " as with TUCKET_JAVA_OPTS=-Xmx8g");
        }
    }

    /** A row group has ended. */
    void freeAll() {
        held = 0;
    }
}
