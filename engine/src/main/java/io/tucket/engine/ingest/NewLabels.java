package io.tucket.engine.ingest;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Reading;
import io.tucket.engine.history.Growth;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.Axes;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.GrowthRules;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Refusal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Adds to a network the rows that a record has and its definition lacks, under {@code grow}. */
final class NewLabels {
    private final NetworkHeader header;
    private final IngestLimits limits;
    private final Consumer<NetworkSpec> adopt;

    NewLabels(NetworkHeader header, IngestLimits limits, Consumer<NetworkSpec> adopt) {
        this.header = header;
        this.limits = limits;
        this.adopt = adopt;
    }

    /** Whether the reading has as many labels as it must, and one of them or a feature is new. */
    boolean areIn(Reading reading) {
        Axes axes = header.spec.axes();
        List<String> labels = reading.getLabels();
        if (!header.spec.grows() || labels.size() + 1 != header.spec.layout().shape().length) {
            return false;
        }
        for (int mode = 0; mode < labels.size(); mode++) {
            if (axes.row(mode, labels.get(mode)) < 0) {
                return true;
            }
        }
        for (String feature : reading.getValues().keySet()) {
            if (axes.row(labels.size(), feature) < 0) {
                return true;
            }
        }
        return false;
    }

    /**
     * Adds a reading's labels, and returns the reading without the new features that it has no value for. Those are not
     * added, since their scaling could not be guessed.
     */
    Inbound.OfReading add(Inbound.OfReading inbound) {
        Reading given = inbound.content();
        NetworkSpec spec = header.spec;
        Map<String, Double> values = new LinkedHashMap<>(given.getValues());
        values.entrySet()
                .removeIf(cell -> !Double.isFinite(cell.getValue())
                        && spec.axes().row(given.getLabels().size(), cell.getKey()) < 0);
        Reading reading =
                new Reading(given.getNetwork(), given.getTime(), given.getLabels(), values, given.getReplace());
        if (areIn(reading)) {
            grow(() -> Growth.with(spec, reading), DeadLetterReason.UNKNOWN_LABEL);
            if (GrowthRules.scalesEachFeature(spec.definition())) {
                header.guessedScalings.set(
                        spec.axes().features(), header.spec.axes().features());
            } else if (spec.scaling().isPerCell()) {
                boolean onlyFeatures =
                        header.spec.axes().cells() / header.spec.axes().features()
                                == spec.axes().cells() / spec.axes().features();
                header.guessedScalings.set(
                        onlyFeatures ? spec.axes().features() : 0,
                        header.spec.axes().features());
            }
        }
        return new Inbound.OfReading(reading, inbound.receipt());
    }

    /** Whether a slice of this shape has more rows than the network. */
    boolean areIn(int[] shape) {
        return IntStream.range(0, shape.length)
                .anyMatch(mode -> shape[mode] > header.spec.layout().shape()[mode]);
    }

    void add(int[] shape) {
        grow(() -> Growth.with(header.spec, shape), DeadLetterReason.WRONG_SHAPE);
    }

    private void grow(Supplier<Definition> grown, DeadLetterReason reason) {
        NetworkSpec next;
        try {
            next = header.spec.redefined(grown.get());
        } catch (BadInput e) {
            throw new Refusal(reason, "the network cannot grow for this record: " + e.getMessage());
        }
        if (!limits.fits(next)) {
            throw new Refusal(DeadLetterReason.TOO_LARGE, "with this record's rows, " + next.heapAdvice(limits.heap()));
        }
        adopt.accept(next);
    }
}
