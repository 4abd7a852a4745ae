package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.Scaling;
import io.tucket.formats.input.Account;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.Series;
import io.tucket.formats.text.Names;
import io.tucket.protocol.CellScalings;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds an input's unknown labels at the end of a definition's modes. Definitions share modes, so these are replaced. */
final class ModeGrowth {
    private final Definition definition;
    private final Account account;

    ModeGrowth(Definition definition, Account account) {
        this.definition = definition;
        this.account = account;
    }

    static boolean isAllowed(Definition definition) {
        return Objects.equals(definition.getGrow(), true);
    }

    /** New labels are sorted, so the order of the rows does not matter. New value columns keep their order. */
    void addLabels(List<Series> all, ModeNames names) {
        int last = definition.getModes().size() - 1;
        all.stream()
                .filter(Series::isSlice)
                .map(Series::sliceShape)
                .distinct()
                .forEach(shape -> addRows(Numbers.ints(shape)));
        List<Series> readings = all.stream()
                .filter(series -> !series.isSlice() && series.labels().size() == last)
                .toList();
        for (int mode = 0; mode < last; mode++) {
            int at = mode;
            add(mode, readings.stream().map(series -> series.labels().get(at)).sorted());
        }
        List<String> defined = Records.labels(definition.getModes().get(last));
        add(
                last,
                Stream.concat(
                                Stream.ofNullable(names.features()).flatMap(List::stream),
                                readings.stream()
                                        .flatMap(series -> series.features().stream())
                                        .sorted())
                        .distinct()
                        .filter(name -> !names.featuresAreColumns(definition) || Names.find(defined, name) < 0));
        addCoordinates(names.coordinates());
    }

    /** A slice has no labels, so it can add rows only to modes whose rows are numbered. */
    void addRows(int[] shape) {
        if (canHold(definition, shape)) {
            for (int mode = 0; mode < shape.length; mode++) {
                resize(mode, shape[mode]);
            }
        }
    }

    private static boolean canHold(Definition definition, int[] slice) {
        int[] shape = Records.shape(definition);
        return slice.length == shape.length
                && IntStream.range(0, shape.length)
                        .allMatch(mode -> slice[mode] <= shape[mode]
                                || definition.getModes().get(mode).getLabels().isEmpty());
    }

    /** What helps with a slice that the definition does not take, as the end of a message. */
    static String advice(Definition definition, int[] slice) {
        return canHold(definition, slice) ? "; --grow takes them" : "; give them another --network";
    }

    private void add(int position, Stream<String> found) {
        Mode mode = definition.getModes().get(position);
        if (mode.getLabels().isEmpty()) {
            found.filter(GrowthRules::isRowNumber)
                    .mapToInt(Integer::parseInt)
                    .max()
                    .ifPresent(row -> resize(position, row + 1));
            return;
        }
        Set<String> known = new HashSet<>(mode.getLabels());
        List<String> added = found.filter(known::add).toList();
        if (!added.isEmpty()) {
            set(definition, position, withLabels(mode, added));
            GrowthRules.growRanks(definition, position, mode.getLabels().size(), known.size());
            say(mode, Text.cut(added.stream().map(Text::quote).collect(Collectors.joining(", ")), 300));
        }
    }

    private void resize(int position, int size) {
        Mode mode = definition.getModes().get(position);
        int old = Records.shape(definition)[position];
        if (size > old) {
            set(definition, position, new Mode(mode.getName(), List.of(), size, mode.getCoordinates()));
            GrowthRules.growRanks(definition, position, old, size);
            say(mode, size - old == 1 ? "row " + old : "rows " + old + " to " + (size - 1));
        }
    }

    private void say(Mode mode, String added) {
        account.say("network %s: %s gains %s"
                .formatted(Text.quote(definition.getNetwork()), Text.quote(mode.getName()), added));
    }

    /** Coordinates go by position, so they end before the first label that has none. */
    private void addCoordinates(Map<String, List<Double>> found) {
        Mode mode = definition.getModes().get(0);
        if (mode.getCoordinates() != null) {
            List<List<Double>> all = new ArrayList<>(mode.getCoordinates());
            mode.getLabels().stream()
                    .skip(all.size())
                    .takeWhile(found::containsKey)
                    .forEach(label -> all.add(found.getOrDefault(label, List.of())));
            set(definition, 0, new Mode(mode.getName(), mode.getLabels(), mode.getSize(), all));
        }
    }

    /**
     * Gives a definition the labels that its network has gained since it was written, with their scaling and ranks. Otherwise
     * they would be taken for new, and scaled anew.
     */
    static void keepGained(Definition stored, Definition definition) {
        int modes = definition.getModes().size();
        Definition given = Definition.newBuilder(definition).build();
        for (int position = 0; position < modes && stored.getModes().size() == modes; position++) {
            Mode mode = definition.getModes().get(position);
            List<String> kept = stored.getModes().get(position).getLabels();
            Set<String> known = new HashSet<>(mode.getLabels());
            int[] gained = IntStream.range(0, kept.size())
                    .filter(row -> !known.isEmpty() && !known.contains(kept.get(row)))
                    .toArray();
            if (gained.length > 0) {
                definition.setRanks(grown(definition.getRanks(), stored.getRanks(), position + 1, known.size()));
                definition.setStoredRanks(
                        grown(definition.getStoredRanks(), stored.getStoredRanks(), position + 1, known.size()));
                if (position == modes - 1
                        && GrowthRules.scalesEachFeature(definition)
                        && GrowthRules.scalesEachFeature(stored)) {
                    definition.setScaling(extended(definition.getScaling(), known.size(), stored.getScaling(), gained));
                }
                set(
                        definition,
                        position,
                        withLabels(
                                mode, IntStream.of(gained).mapToObj(kept::get).toList()));
            }
        }
        if (CellScalings.areIn(given)
                && CellScalings.areIn(stored)
                && !given.getModes().equals(definition.getModes())) {
            CellScalings cells = new CellScalings(definition);
            // A definition that names no scaling has been given the stored one, which is in the stored shape.
            if (!given.getScaling().equals(stored.getScaling())) {
                cells.take(given);
            }
            definition.setScaling(cells.take(stored).completed());
        }
    }

    /** A rank that equalled its mode's size has grown with the mode. */
    private static @Nullable List<Integer> grown(
            @Nullable List<Integer> ranks, @Nullable List<Integer> stored, int mode, int formerSize) {
        if (ranks == null || stored == null || mode >= Math.min(ranks.size(), stored.size())) {
            return ranks;
        }
        List<Integer> grown = new ArrayList<>(ranks);
        grown.set(mode, ranks.get(mode) == formerSize ? stored.get(mode) : ranks.get(mode));
        return grown;
    }

    /** The scaling of so many features, followed by that of the chosen features of another. */
    static Scaling extended(Scaling first, int features, Scaling other, int[] chosen) {
        return new Scaling(
                extended(first.getOffset(), features, other.getOffset(), chosen),
                extended(first.getScale(), features, other.getScale(), chosen));
    }

    /** One number may stand for all features. */
    private static List<Double> extended(List<Double> first, int features, List<Double> other, int[] chosen) {
        return Stream.concat(
                        IntStream.range(0, features).mapToObj(feature -> first.get(feature % first.size())),
                        IntStream.of(chosen).mapToObj(feature -> other.get(feature % other.size())))
                .toList();
    }

    /** Whether a slice has the definition's shape, or one that the network may have grown from. */
    static boolean takes(Definition definition, int[] slice) {
        int[] shape = Records.shape(definition);
        return isAllowed(definition)
                ? slice.length == shape.length
                        && IntStream.range(0, shape.length).allMatch(mode -> slice[mode] <= shape[mode])
                : Arrays.equals(slice, shape);
    }

    /** The cell in a grown shape of each value of a slice. It is empty if the shapes are equal. */
    static int[] cellsOf(int[] from, int[] to) {
        int[] cells = new int[Arrays.equals(from, to) ? 0 : Limits.cells(from)];
        for (int value = 0; value < cells.length; value++) {
            for (int mode = from.length - 1, rest = value, stride = 1; mode >= 0; mode--) {
                cells[value] += rest % from[mode] * stride;
                rest /= from[mode];
                stride *= to[mode];
            }
        }
        return cells;
    }

    private static Mode withLabels(Mode mode, Collection<String> added) {
        List<String> labels =
                Stream.concat(mode.getLabels().stream(), added.stream()).toList();
        return new Mode(mode.getName(), labels, mode.getSize() == null ? null : labels.size(), mode.getCoordinates());
    }

    private static void set(Definition definition, int position, Mode mode) {
        List<Mode> modes = new ArrayList<>(definition.getModes());
        modes.set(position, mode);
        definition.setModes(modes);
    }
}
