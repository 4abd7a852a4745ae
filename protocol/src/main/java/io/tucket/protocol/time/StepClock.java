package io.tucket.protocol.time;

import io.tucket.avro.Definition;
import io.tucket.protocol.BadInput;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the steps of a network. Steps of days and months start at the same local time, whatever daylight saving
 * does; shorter ones have a fixed length. Times are milliseconds since 1970, within {@link Times#inRange}.
 */
public final class StepClock {
    /** A Monday and a first of January, so that weeks, months and years start where people expect. */
    private static final LocalDateTime USUAL_START = LocalDateTime.of(2018, 1, 1, 0, 0);

    private final Step step;
    private final ZoneId zone;
    private final LocalDateTime localStart;
    private final long start;

    /** With no {@code start}, steps are counted from local midnight. */
    public StepClock(Step step, ZoneId zone, @Nullable Long start) {
        this.step = step;
        this.zone = zone;
        if (start == null) {
            ZoneOffset standard = zone.getRules().getStandardOffset(USUAL_START.toInstant(ZoneOffset.UTC));
            this.localStart = USUAL_START;
            this.start = USUAL_START.toInstant(standard).toEpochMilli();
        } else {
            this.localStart = LocalDateTime.ofInstant(Instant.ofEpochMilli(start), zone);
            this.start = start;
        }
    }

    /**
     * The clock of a definition; none if it has no step.
     *
     * @throws BadInput with the cause, if its step, zone or start is unreadable
     */
    public static Optional<StepClock> of(Definition definition) {
        if (definition.getStep() == null) {
            return Optional.empty();
        }
        ZoneId zone = Times.zone(definition.getZone());
        Long start = definition.getStart() == null ? null : Times.parse(definition.getStart(), zone);
        return Optional.of(new StepClock(Step.parse(definition.getStep()), zone, start));
    }

    public Step step() {
        return step;
    }

    public ZoneId zone() {
        return zone;
    }

    /** The number of the step that holds this time; it may be negative. */
    public long stepOf(long time) {
        long number = Math.floorDiv(time - start, step.meanMillis());
        if (step.unit() == Step.Unit.MILLIS) {
            return number;
        }
        // The mean length is off by at most a few days, so each loop runs once or twice.
        while (startOf(number) > time) {
            number--;
        }
        while (startOf(number + 1) <= time) {
            number++;
        }
        return number;
    }

    /** The first step that starts at this time or later. */
    public long firstStepFrom(long time) {
        return stepOf(time - 1) + 1;
    }

    /**
     * The first step that starts at this written time or later.
     *
     * @throws BadInput with the cause, if the time is unreadable
     */
    public long firstStepFrom(String time) {
        return firstStepFrom(Times.parse(time, zone));
    }

    /** The time at which this step starts, and the one before it ends. */
    public long startOf(long number) {
        long units = number * step.amount();
        return switch (step.unit()) {
            case MILLIS -> start + units;
            case DAYS -> calendar(units, ChronoUnit.DAYS);
            case MONTHS -> calendar(units, ChronoUnit.MONTHS);
        };
    }

    /** The start of the step that holds this time. */
    public long floor(long time) {
        return startOf(stepOf(time));
    }

    private long calendar(long units, ChronoUnit unit) {
        return localStart.plus(units, unit).atZone(zone).toInstant().toEpochMilli();
    }
}
