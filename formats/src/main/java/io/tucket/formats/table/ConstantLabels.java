package io.tucket.formats.table;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.text.Labels;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Holds each network to the one station, or the one feature, that its first file had in a column which is no mode.
 * Rows with another label there would be averaged into that station.
 */
final class ConstantLabels {
    private final Tables tables;
    private final List<Integer> constant;
    private final Function<String, Definition> definitions;
    private final boolean byIsGiven;
    private final Account account;
    private final Refusals refusals;
    private final Map<String, Network> networks = new HashMap<>();

    enum Verdict {
        /** The row fits, and so will every later one with the same cells in the {@link #columns}. */
        FITS,
        /** The row is used, with a note in the account. */
        NOTED,
        REFUSED
    }

    /** @param checked the columns that every row is checked in */
    private record Network(Map<String, String> labels, List<Checked> checked) {}

    private record Checked(String name, int column) {}

    /**
     * @param constant the columns that have one label in each network of this input
     * @param byIsGiven whether the user named the label columns, and so asks for all else to be averaged
     */
    ConstantLabels(
            Tables tables,
            List<Integer> constant,
            Function<String, Definition> definitions,
            boolean byIsGiven,
            Account account,
            Refusals refusals) {
        this.tables = tables;
        this.constant = constant;
        this.definitions = definitions;
        this.byIsGiven = byIsGiven;
        this.account = account;
        this.refusals = refusals;
    }

    /** The columns whose cells can decide what {@link #admit} says of a row. */
    List<Integer> columns() {
        return IntStream.range(0, tables.columns.size())
                .filter(column -> UnusedLabels.isCertain(tables.columns.get(column)))
                .boxed()
                .toList();
    }

    /** Says whether the row belongs to its network. One that does not is counted as refused. */
    Verdict admit(String name, List<String> row, Supplier<String> where) {
        Network network = networks.computeIfAbsent(name, _name -> start(name, row));
        Verdict verdict = Verdict.FITS;
        for (Checked each : network.checked()) {
            String label = Labels.normal(row.get(each.column()));
            String only = NumberText.isMissing(label) ? null : network.labels().putIfAbsent(each.name(), label);
            if (only == null || Labels.normal(only).equals(label)) {
                continue;
            }
            String other = "another " + Text.quote(each.name()) + " than the network's only one";
            Supplier<String> example = () -> "%s: %s, where network %s has %s"
                    .formatted(where.get(), Text.quote(label), Text.quote(name), Text.quote(only));
            if (!byIsGiven) {
                refusals.add(other + "; give it another --network, or start a new history with --grow", example);
                return Verdict.REFUSED;
            }
            account.note(other + ", taken as the same since --by leaves it out", example);
            verdict = Verdict.NOTED;
        }
        return verdict;
    }

    private Network start(String name, List<String> firstRow) {
        Map<String, String> labels = new TreeMap<>(
                requireNonNullElse(SettledFiles.of(definitions.apply(name)).getConstantColumns(), Map.of()));
        List<String> names = labels.isEmpty() ? tables.names(constant) : List.copyOf(labels.keySet());
        List<Checked> checked = new ArrayList<>();
        for (String each : names) {
            int column = Names.find(tables.columns, each);
            if (column >= 0 && UnusedLabels.isCertain(each)) {
                checked.add(new Checked(each, column));
            } else if (constant.contains(column) && !NumberText.isMissing(firstRow.get(column))) {
                String label = Labels.normal(firstRow.get(column));
                String first = labels.putIfAbsent(each, label);
                if (first != null && !Labels.normal(first).equals(label)) {
                    account.say(("warning: the column %s has %s here, and had %s in the first file of network %s."
                                    + " If this is another station, give it another --network, or start a new history"
                                    + " with --grow --by %s")
                            .formatted(
                                    Text.quote(each),
                                    Text.quote(label),
                                    Text.quote(first),
                                    Text.quote(name),
                                    Account.shellWord(each)));
                }
            }
        }
        return new Network(labels, checked);
    }

    /** The one label of each constant column of a network. */
    Map<String, String> of(String network) {
        return networks.containsKey(network) ? networks.get(network).labels() : Map.of();
    }
}
