package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.text.DateOrder;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the user how the tables are read, and what is left out of them. */
record ColumnReport(Tables tables, Columns columns, Account account) {
    /** @param keptMarks the network's own values for no data */
    void decisions(CellFormats formats, @Nullable DateOrder dateOrder, @Nullable List<String> keptMarks) {
        Map<Map<String, String>, List<String>> files = new LinkedHashMap<>();
        for (Table table : tables.all) {
            Map<String, String> flags = new TreeMap<>(table.decisions());
            flags.put("--decimal", String.valueOf(formats.numbers(table).mark()));
            if (table.file().kind() != InputFile.Kind.TEXT) {
                // These describe a scratch file, and not the user's.
                flags.remove("--encoding");
                flags.remove("--separator");
            }
            files.computeIfAbsent(flags, _flags -> new ArrayList<>())
                    .add(table.file().name());
        }
        files.forEach((flags, names) -> account.decided(
                names.get(0) + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : ""), flags));
        Map<String, String> flags = new LinkedHashMap<>();
        flags.put("--time", String.join(",", tables.names(columns.time())));
        flags.put("--by", columns.by().isEmpty() ? "none" : String.join(",", tables.names(columns.by())));
        flags.put("--values", String.join(",", tables.names(columns.values())));
        if (dateOrder != null) {
            flags.put("--date-order", dateOrder.name().toLowerCase(Locale.ROOT));
        }
        if (keptMarks != null && !keptMarks.isEmpty()) {
            flags.put("--missing", String.join(",", keptMarks));
        }
        account.decided("columns", flags);
        List<Integer> unused = columns.unused(tables);
        if (!unused.isEmpty()) {
            account.say("columns not used: " + quoted(unused));
        }
    }

    /** Warns of columns of numbers that a known network does not have. */
    void newColumns(String network, boolean grows) {
        if (!columns.leftOut().isEmpty() && !columns.isLong()) {
            account.say("warning: network %s has no feature for %s, so that is left out; --grow adds new features"
                    .formatted(Text.quote(network), quoted(columns.leftOut())));
        } else if (!columns.leftOut().isEmpty() && grows) {
            account.say(("warning: network %s has one value column, so --grow cannot add %s; give it another --network"
                            + " with --values")
                    .formatted(Text.quote(network), quoted(columns.leftOut())));
        }
    }

    void overlappingFiles(String network) {
        account.say(("warning: several files have rows for the same times, and network %s has no stations, so they are"
                        + " averaged. If each file is a station, give each another --network, or start a new history"
                        + " with --by file")
                .formatted(Text.quote(network)));
    }

    private String quoted(List<Integer> chosen) {
        return Text.cut(tables.names(chosen).stream().map(Text::quote).collect(Collectors.joining(", ")), 400);
    }
}
