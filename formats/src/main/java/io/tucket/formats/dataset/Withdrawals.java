package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.Origin;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.Refusals;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One network's withdrawals, checked against its definition, in the input's order. */
final class Withdrawals {
    /**
     * A withdrawal as the input has it.
     *
     * @param position its place among the input's rows
     */
    record Given(WithdrawnCells cells, String file, long line, long position) {}

    /**
     * A withdrawal whose times and labels have been read.
     *
     * @param rows the chosen rows of each mode that it names
     */
    record Checked(Given given, long from, long to, Map<Integer, BitSet> rows) {
        boolean removesSteps() {
            return given.cells().getSelect() == null;
        }

        boolean selects(int cell, int[] shape) {
            for (int mode = shape.length - 1, rest = cell; mode >= 0; rest /= shape[mode--]) {
                BitSet chosen = rows.get(mode);
                if (chosen != null && !chosen.get(rest % shape[mode])) {
                    return false;
                }
            }
            return true;
        }
    }

    private static final String FLAG = "--withdraw";

    private final Definition definition;
    private final @Nullable Axes axes;
    private final List<Checked> all = new ArrayList<>();

    /**
     * Checks the withdrawals. A definition with no modes stands for a network that only a deployed job knows.
     *
     * @param flagged those of the command line, which come before every row
     * @throws BadInput with the cause, if one of {@code flagged} does not fit the definition
     */
    Withdrawals(
            Definition definition,
            List<WithdrawnCells> flagged,
            List<Given> inFiles,
            Account account,
            Refusals refusals) {
        this.definition = definition;
        axes = definition.getModes().isEmpty() || (flagged.isEmpty() && inFiles.isEmpty())
                ? null
                : new Axes(definition);
        for (WithdrawnCells cells : flagged) {
            try {
                all.add(checked(new Given(cells, FLAG, all.size() + 1L, -1)));
            } catch (BadInput e) {
                throw new BadInput(FLAG + ": " + e.getMessage(), e);
            }
            account.rowRead();
        }
        for (Given given : inFiles) {
            try {
                all.add(checked(given));
            } catch (BadInput e) {
                refusals.add(
                        "a withdrawal that does not fit its network",
                        () -> given.file() + ", line " + given.line() + ": " + e.getMessage());
            }
        }
    }

    private Checked checked(Given given) {
        WithdrawnCells cells = given.cells();
        if (cells.getFrom() == null && cells.getTo() == null && cells.getSelect() == null) {
            throw new BadInput("a withdrawal needs a start, an end or labels to select");
        }
        ZoneId zone = Times.zone(definition.getZone());
        long from = cells.getFrom() == null ? Long.MIN_VALUE : Times.parse(cells.getFrom(), zone);
        long to = cells.getTo() == null ? Long.MAX_VALUE : Times.parse(cells.getTo(), zone);
        if (from >= to) {
            throw new BadInput("the range must end after it starts; its end is not part of it");
        }
        if (axes == null) {
            return new Checked(given, from, to, Map.of());
        }
        if (definition.getStep() == null) {
            throw new BadInput("network " + Text.quote(definition.getNetwork())
                    + " has no clock, and a withdrawal takes a range of time");
        }
        StepClock clock = StepClock.of(definition).orElseThrow();
        if (cells.getFrom() != null && clock.startOf(clock.firstStepFrom(from)) >= to) {
            throw new BadInput("no step of " + definition.getStep() + " starts in the range");
        }
        return new Checked(given, from, to, rows(requireNonNullElse(cells.getSelect(), Map.of()), axes));
    }

    private Map<Integer, BitSet> rows(Map<String, List<String>> select, Axes known) {
        List<String> modes = definition.getModes().stream().map(Mode::getName).toList();
        Map<Integer, BitSet> rows = new HashMap<>();
        select.forEach((name, labels) -> {
            int mode = modes.indexOf(name);
            if (mode < 0) {
                throw new BadInput("network %s has no mode %s; its modes are %s"
                        .formatted(Text.quote(definition.getNetwork()), Text.quote(name), String.join(", ", modes)));
            }
            BitSet chosen = new BitSet();
            for (String label : labels) {
                int row = known.row(mode, label);
                if (row < 0) {
                    throw new BadInput("the mode " + Text.quote(name) + " has no label " + Text.quote(label));
                }
                chosen.set(row);
            }
            rows.put(mode, chosen);
        });
        return rows;
    }

    int size() {
        return all.size();
    }

    /** Those that cover the step that starts at this time. */
    List<Checked> at(long stepStart) {
        return all.stream()
                .filter(each -> each.from() <= stepStart && stepStart < each.to())
                .toList();
    }

    void replay(Consumer<Inbound> out) {
        for (Checked each : all) {
            Given given = each.given();
            out.accept(Inbound.of(
                    new Withdrawal(definition.getNetwork(), given.cells()),
                    new Origin(null, null, null, given.file(), given.line()),
                    null));
        }
    }
}
