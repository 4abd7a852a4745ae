package io.tucket.cli.flags;

import io.tucket.formats.table.Layout;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what a table's cells cannot. */
final class LayoutFlags {
    enum PeriodEnd {
        START,
        END
    }

    @Option(
            names = "--features",
            paramLabel = "COL",
            description = "This column names the features, so the value columns are stations.")
    @Nullable
    String features;

    @Option(
            names = "--time-columns",
            split = ",",
            paramLabel = "H01..H24",
            description = "These value columns are the equal parts of each row's period.")
    @Nullable
    List<String> timeColumns;

    @Option(
            names = "--flag-columns",
            paramLabel = "V01..V24=V",
            description = "One flag column for each value column, and the flags that mean valid.")
    @Nullable
    String flagColumns;

    @Option(names = "--where", paramLabel = "COL=V[,V]", description = "Use only these rows. Repeatable.")
    @Nullable
    List<String> where;

    @Option(
            names = "--stamps",
            paramLabel = "start|end",
            description = "Which end of its period a time marks. Default: start.")
    @Nullable
    PeriodEnd stamps;

    @Option(
            names = "--angles",
            split = ",",
            paramLabel = "COL",
            description = "Features in degrees, averaged on the circle.")
    @Nullable
    List<String> angles;

    Layout layout() {
        return new Layout(
                features,
                timeColumns,
                flagColumns,
                where,
                stamps == null ? null : stamps.name().toLowerCase(Locale.ROOT),
                angles);
    }
}
