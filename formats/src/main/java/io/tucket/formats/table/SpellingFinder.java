package io.tucket.formats.table;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.FileSettings;
import io.tucket.formats.input.Account;
import io.tucket.formats.table.CellSpelling.Kind;
import io.tucket.formats.text.Units;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the value columns whose cells have a unit or a quality code. */
final class SpellingFinder {
    private final Tables tables;
    private final Columns columns;
    private final Sample sample;
    private final Map<String, String> keptUnits;

    /** One for each value column. */
    final List<CellSpelling> spellings = new ArrayList<>();

    SpellingFinder(Tables tables, Columns columns, TableOptions options, FileSettings settled) {
        this.tables = tables;
        this.columns = columns;
        sample = columns.sample();
        keptUnits = requireNonNullElse(settled.getUnits(), Map.of());
        boolean hasCodes = !Objects.equals(options.decimal(), ',') && !",".equals(settled.getDecimal()) && hasCodes();
        for (int column : columns.values()) {
            boolean isCoded = hasCodes && sample.mostly(column, CellSpelling::hasCode);
            spellings.add(isCoded ? new CellSpelling(Kind.CODE, "") : byUnits(column));
        }
    }

    /** A decimal digit would vary, and a file with decimal commas seldom has commas between its cells. */
    private boolean hasCodes() {
        return tables.all.stream()
                        .allMatch(table -> table.decisions()
                                .getOrDefault("--separator", ",")
                                .equals(","))
                && columns.values().stream()
                        .anyMatch(column -> sample.mostly(column, CellSpelling::hasCode)
                                && sample.any(column, cell -> cell.matches("[+-]0.*|0\\d.*|\\+9{4},9"))
                                && "1459"
                                        .chars()
                                        .anyMatch(code ->
                                                sample.share(column, cell -> cell.endsWith("," + (char) code)) >= 0.5));
    }

    private CellSpelling byUnits(int column) {
        String kept = keptUnits.get(tables.columns.get(column));
        if (kept != null) {
            return new CellSpelling(Kind.UNIT, kept);
        }
        if (!sample.any(column, SpellingFinder::endsInUnit)) {
            return CellSpelling.PLAIN;
        }
        Map<String, Integer> units = units(column);
        String commonest =
                Collections.max(units.entrySet(), Map.Entry.comparingByValue()).getKey();
        List<String> alike = units.keySet().stream()
                .filter(unit -> !Double.isNaN(Units.factor(unit, commonest)))
                .toList();
        if (alike.size() < units.size() && columns.isLong() && eachFeatureHasOneUnit(column)) {
            return new CellSpelling(Kind.ANY_UNIT, "");
        }
        return new CellSpelling(
                Kind.UNIT, Collections.min(alike, Comparator.comparing(unit -> Math.abs(Units.exponent(unit)))));
    }

    private static boolean endsInUnit(String cell) {
        return Units.split(cell).isPresent();
    }

    private Map<String, Integer> units(int column) {
        Map<String, Integer> units = new TreeMap<>();
        sample.counts(column)
                .forEach((cell, count) -> unit(cell).ifPresent(unit -> units.merge(unit, count, Integer::sum)));
        return units;
    }

    private static Optional<String> unit(String cell) {
        return Units.split(cell).map(Units.Amount::unit);
    }

    private boolean eachFeatureHasOneUnit(int column) {
        Map<String, String> units = new HashMap<>();
        for (int row = 0; row < sample.size(); row++) {
            String feature = sample.text(row, columns.by().get(columns.by().size() - 1));
            String unit = unit(sample.text(row, column)).orElse("");
            if (!unit.isEmpty()
                    && !units.computeIfAbsent(feature, _feature -> unit).equals(unit)) {
                return false;
            }
        }
        return true;
    }

    private String firstCell(int column) throws IOException {
        return Stream.concat(
                        Sample.head(tables, NoDataMarks.NONE).texts(column).stream(), sample.texts(column).stream())
                .findFirst()
                .orElseThrow();
    }

    /** The unit of each column that has one. */
    Map<String, String> units() {
        Map<String, String> units = new TreeMap<>(keptUnits);
        for (int at = 0; at < spellings.size(); at++) {
            if (spellings.get(at).kind() == Kind.UNIT) {
                units.put(
                        tables.columns.get(columns.values().get(at)),
                        spellings.get(at).unit());
            }
        }
        return units;
    }

    void report(Account account) throws IOException {
        List<String> units = new ArrayList<>();
        List<Integer> coded = new ArrayList<>();
        for (int at = 0; at < spellings.size(); at++) {
            int column = columns.values().get(at);
            CellSpelling spelling = spellings.get(at);
            if (spelling.kind() == Kind.CODE) {
                coded.add(column);
            } else if (spelling.kind() == Kind.UNIT) {
                TreeSet<String> others = new TreeSet<>(units(column).keySet());
                others.removeIf(unit ->
                        Double.isNaN(Units.factor(unit, spelling.unit())) || Units.factor(unit, spelling.unit()) == 1);
                units.add(Text.quote(tables.columns.get(column)) + " in " + Text.quote(spelling.unit())
                        + (others.isEmpty() ? "" : ", converted from " + Text.quote(String.join(",", others))));
            }
        }
        if (!units.isEmpty()) {
            account.say("units in the cells: " + Text.cut(String.join("; ", units), 400));
        }
        if (!coded.isEmpty()) {
            account.say(
                    ("warning: in %s, a cell such as %s is read as a whole number and a quality code, and all nines as"
                                    + " no data. The code is not used. If that comma marks decimals, give --decimal ,")
                            .formatted(
                                    Text.quote(String.join(",", tables.names(coded))),
                                    Text.quote(firstCell(coded.get(0)))));
        }
    }
}
