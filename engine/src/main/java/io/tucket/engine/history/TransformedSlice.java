package io.tucket.engine.history;

import io.tucket.core.Alert;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.Padding;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.store.Entries.SliceEvents;
import java.util.List;
import java.util.Map;

/**
 * Transforms one step's readings for the tree, and turns the fills and alerts of that slice back into readings. Each
 * padding here leads from the shape in which the slice is stored to the network's present one.
 */
final class TransformedSlice {
    private final NetworkSpec spec;
    private final double[] readings;
    private final SliceReadings before;

    TransformedSlice(NetworkSpec spec, double[] readings, SliceReadings before) {
        this.spec = spec;
        this.readings = readings;
        this.before = before;
    }

    /** The transformed and scaled values, which are not finite where they are missing. */
    float[] scaled() {
        float[] scaled = new float[readings.length];
        for (int cell = 0; cell < scaled.length; cell++) {
            scaled[cell] = spec.scaling().apply(spec.transform().apply(readings[cell], before.readings()[cell]), cell);
        }
        return scaled;
    }

    /** A finite value for each cell that has a reading. A new row joins with that, though it has no difference yet. */
    float[] presence() {
        float[] presence = new float[readings.length];
        for (int cell = 0; cell < presence.length; cell++) {
            presence[cell] = Double.isNaN(readings[cell]) ? Float.NaN : 0;
        }
        return presence;
    }

    /** The readings. Under differences, a gap goes on from the slice before by this filled slice's difference. */
    SliceReadings withFills(float[] slice, Padding padding) {
        if (!spec.transform().takesDifferences()) {
            return new SliceReadings(readings, readings);
        }
        float[] differences = padding.pad(slice, Float.NaN);
        double[] filled = readings.clone();
        for (int cell = 0; cell < filled.length; cell++) {
            if (!spec.transform().isUsable(readings[cell])) {
                filled[cell] = reading(differences[cell], cell);
            }
        }
        return new SliceReadings(readings, filled);
    }

    private double reading(double scaled, int cell) {
        return spec.transform().undo(spec.scaling().undo(scaled, cell), before.filled()[cell]);
    }

    /**
     * The events with their values as readings. A query could not work those out, since an alert may outlive the
     * readings around it.
     *
     * @param logged the episodes that went on before this slice, by key and in readings
     */
    SliceEvents inReadings(SliceEvents events, Map<Long, Episode> logged, Padding padding) {
        List<Episode> raised = events.alerts().raised().stream()
                .map(episode -> {
                    int cell = padding.cell(episode.alert().cell());
                    return withValues(
                            episode,
                            Double.isNaN(episode.alert().value()) ? Double.NaN : readings[cell],
                            reading(episode.alert().expected(), cell));
                })
                .toList();
        List<Episode> ongoing = events.ongoing() == null
                ? null
                : events.ongoing().stream()
                        .map(episode -> restated(episode, logged))
                        .toList();
        return new SliceEvents(
                ongoing,
                events.unseen(),
                new SliceTracker.Events(events.alerts().ended(), raised));
    }

    /** A tracker that has learnt anew under other settings may follow an episode that the log never had. */
    private static Episode restated(Episode episode, Map<Long, Episode> logged) {
        Episode known = logged.get(episode.key());
        return known != null && known.alert().raisedIndex() == episode.alert().raisedIndex()
                ? withValues(episode, known.alert().value(), known.alert().expected())
                : withValues(episode, Double.NaN, Double.NaN);
    }

    private static Episode withValues(Episode episode, double value, double expected) {
        Alert alert = episode.alert();
        return new Episode(
                new Alert(
                        alert.type(),
                        alert.cell(),
                        alert.fromIndex(),
                        alert.raisedIndex(),
                        value,
                        expected,
                        alert.score()),
                episode.fromStep(),
                episode.raisedStep());
    }
}
