package io.tucket.engine.query;

import io.tucket.avro.Alert;
import io.tucket.avro.AlertType;
import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.history.SliceLog;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.protocol.BadInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Answers an alerts query from the events in the {@link SliceLog}. It gives the episodes that overlap the range, as
 * they stood at the range's end. A standing query's later answers give only the episodes that are new.
 */
final class AlertsAnswerer {
    /** An answer ends with the slice that brings it to this many alerts. */
    private static final int MAX_ALERTS = 20_000;

    private static final int ALERT_BYTES = 200;

    private final Query query;
    private final HistoryView history;
    private final SliceRange range;
    private final boolean onlyNew;
    private final Selection selection;

    /**
     * Plans the answer.
     *
     * @throws BadInput with the cause, if the query selects what the network lacks
     */
    AlertsAnswerer(Query query, HistoryView history, SliceRange range, boolean onlyNew) {
        this.query = query;
        this.history = history;
        this.range = range;
        this.onlyNew = onlyNew;
        selection = new Selection(history.spec(), query.getSelect());
    }

    /** The number of alerts is not known before they are read, so this assumes several times the usual rate. */
    QueryCost cost() {
        double slices = (double) (range.to() - firstRead());
        double alerts = (double) history.counts().alerts();
        double likely =
                Math.min(alerts, 100 + 4 * alerts * slices / history.span().end());
        return QueryCost.ofSending(ALERT_BYTES * Math.min(likely, MAX_ALERTS))
                .plus(new QueryCost(0, 500 * likely + 2_000 * slices));
    }

    private long firstRead() {
        return onlyNew ? range.from() : SliceLog.pageStart(range.from());
    }

    Answer answer() {
        Map<Long, Episode> ongoing = new HashMap<>();
        List<Found> ended = new ArrayList<>();
        long index = firstRead();
        for (; index < range.to() && (index <= range.from() || ongoing.size() + ended.size() < MAX_ALERTS); index++) {
            SliceEvents events = history.log().events(index);
            if (events == null) {
                continue;
            }
            if (index == firstRead() && !onlyNew && events.ongoing() != null) {
                keep(events.ongoing(), ongoing);
            }
            for (Episode.End end : events.alerts().ended()) {
                Episode episode = ongoing.remove(end.key());
                if (episode != null && end.toIndex() > range.from()) {
                    ended.add(new Found(episode, record(episode, end.toIndex(), false)));
                }
            }
            keep(events.alerts().raised(), ongoing);
        }
        SliceRange covered = index == range.to()
                ? range
                : new SliceRange(
                        range.from(),
                        index,
                        Status.PARTIAL,
                        "the range has too many alerts for one answer; ask again with fromIndex " + index
                                + " for the rest",
                        true);
        List<Found> found = new ArrayList<>(ended);
        ongoing.values().forEach(episode -> found.add(new Found(episode, record(episode, covered.to(), true))));
        found.sort(Comparator.<Found>comparingLong(each -> each.record().getRaisedIndex())
                .thenComparingLong(each -> each.episode().key()));

        Answer answer = covered.startAnswer(query, history);
        answer.setModes(selection.modeNames());
        answer.setAlerts(found.stream().map(Found::record).toList());
        answer.setWarnings(warnings());
        return answer;
    }

    private record Found(Episode episode, Alert record) {}

    private void keep(List<Episode> episodes, Map<Long, Episode> ongoing) {
        episodes.stream()
                .filter(episode -> selection.contains(episode.alert().cell()))
                .forEach(episode -> ongoing.put(episode.key(), episode));
    }

    private Alert record(Episode episode, long toIndex, boolean ongoing) {
        io.tucket.core.Alert alert = episode.alert();
        NetworkSpec spec = history.spec();
        // The log has these in the form in which the network keeps its values.
        return new Alert(
                AlertType.valueOf(alert.type().name()),
                spec.axes().labelsOf(alert.cell()),
                history.text(episode.fromStep()),
                history.endText(toIndex),
                history.text(episode.raisedStep()),
                alert.fromIndex(),
                toIndex,
                alert.raisedIndex(),
                ongoing,
                Double.isNaN(alert.value()) ? null : spec.readingOf(alert.value(), alert.cell()),
                spec.readingOf(alert.expected(), alert.cell()),
                alert.score());
    }

    /** Says why an empty list need not mean that all is well. */
    private List<String> warnings() {
        NetworkSpec spec = history.spec();
        if (!spec.isTracked()) {
            return List.of("this network's fill is last, so it raises no alerts; define it with fill model to get them"
                    + " for the slices that follow");
        }
        if (spec.sensitivity() == 0) {
            return List.of("this network's sensitivity is 0, so it raises no alerts");
        }
        return range.to() > SliceTracker.WARM_UP
                ? List.of()
                : List.of(
                        "a sensor needs %d readings before they are judged, and this covers only the network's first %d slices"
                                .formatted(SliceTracker.WARM_UP, range.to()));
    }
}
