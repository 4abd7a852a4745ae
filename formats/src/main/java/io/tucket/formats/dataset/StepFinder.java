package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Definition;
import io.tucket.protocol.time.Step;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.time.Instant;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a network's step from its rows, which come in time order. */
final class StepFinder {
    private static final int MAX_GAPS = 10_000;
    private static final List<Step> ROUND_STEPS = Stream.of(
                    "1ms", "10ms", "100ms", "1s", "2s", "5s", "10s", "15s", "30s", "1m", "2m", "5m", "10m", "15m",
                    "20m", "30m", "1h", "2h", "3h", "4h", "6h", "8h", "12h", "1d", "7d", "1mo", "1y")
            .map(Step::parse)
            .toList();

    private final ZoneId zone;
    /** The latest time of each series, or {@link Long#MAX_VALUE} before its first. */
    private final long[] newest;

    private final SortedMap<Long, Long> gaps = new TreeMap<>();
    /** Equal gaps in a row, which are not yet in {@link #gaps}. */
    private long runGap;

    private long runLength;
    private @Nullable ZonedDateTime first;
    private long previous;
    private long millisGcd;
    private long daysGcd;
    private long monthsGcd;
    private boolean sameTimeOfDay = true;
    private boolean sameDayOfMonth = true;

    StepFinder(ZoneId zone, int series) {
        this.zone = zone;
        newest = new long[series];
        Arrays.fill(newest, Long.MAX_VALUE);
    }

    /** @param series the place of the row's series in its network's list */
    void add(int series, long time) {
        if (newest[series] < time) {
            if (time - newest[series] != runGap) {
                endRun();
                runGap = time - newest[series];
            }
            runLength++;
        }
        newest[series] = time;
        if (first == null || time != previous) {
            addTime(time);
        }
    }

    private void endRun() {
        if (runLength > 0) {
            boolean fits = gaps.size() < MAX_GAPS || gaps.containsKey(runGap);
            gaps.merge(fits ? runGap : nearestRound(runGap).meanMillis(), runLength, Long::sum);
        }
        runLength = 0;
    }

    private void addTime(long time) {
        if (first == null) {
            first = Instant.ofEpochMilli(time).atZone(zone);
        } else {
            millisGcd = gcd(millisGcd, time - previous);
            if (sameTimeOfDay) {
                addDay(first, Instant.ofEpochMilli(time).atZone(zone));
            }
        }
        previous = time;
    }

    private void addDay(ZonedDateTime start, ZonedDateTime time) {
        // The comparison applies the zone's rules, because midnight does not exist on some days in some zones.
        sameTimeOfDay =
                time.toLocalDate().atTime(start.toLocalTime()).atZone(zone).isEqual(time);
        sameDayOfMonth &= time.getDayOfMonth() == start.getDayOfMonth() || (isMonthEnd(time) && isMonthEnd(start));
        daysGcd = gcd(daysGcd, ChronoUnit.DAYS.between(start.toLocalDate(), time.toLocalDate()));
        monthsGcd = gcd(monthsGcd, ChronoUnit.MONTHS.between(YearMonth.from(start), YearMonth.from(time)));
    }

    private static boolean isMonthEnd(ZonedDateTime time) {
        return time.plusDays(1).getDayOfMonth() == 1;
    }

    /**
     * Sets the definition's step. It also sets the start if the readings are regular but lie off the step's usual grid.
     */
    void define(Definition definition) {
        ZonedDateTime start = requireNonNull(first);
        Step step = step();
        definition.setStep(step.toString());
        long firstTime = start.toInstant().toEpochMilli();
        boolean regular = millisGcd > 0
                && step.unit() != Step.Unit.MONTHS
                && (sameTimeOfDay ? daysGcd > 1 : millisGcd % step.meanMillis() == 0);
        if (regular && definition.getStart() == null && new StepClock(step, zone, null).floor(firstTime) != firstTime) {
            definition.setStart(Times.format(firstTime, zone));
        }
    }

    /** Whether all times are whole steps apart. */
    boolean isRegular() {
        return sameTimeOfDay || millisGcd % step().meanMillis() == 0;
    }

    /** The spacing of the rows. */
    Step step() {
        endRun();
        ZonedDateTime start = requireNonNull(first);
        if (millisGcd == 0) {
            return Step.parse(start.toLocalTime().equals(LocalTime.MIDNIGHT) ? "1d" : "1h");
        }
        if (sameTimeOfDay) {
            return sameDayOfMonth ? new Step(monthsGcd, Step.Unit.MONTHS) : new Step(daysGcd, Step.Unit.DAYS);
        }
        long all = gaps.values().stream().mapToLong(Long::longValue).sum();
        if (10 * gaps.getOrDefault(millisGcd, 0L) >= all) {
            return Step.ofMillis(millisGcd);
        }
        long seen = 0;
        for (Map.Entry<Long, Long> gap : gaps.entrySet()) {
            seen += gap.getValue();
            if (2 * seen >= all) {
                return nearestRound(gap.getKey());
            }
        }
        throw new AssertionError("the gaps have a median");
    }

    private static Step nearestRound(long gap) {
        return Collections.min(
                ROUND_STEPS,
                Comparator.comparingDouble(step -> Math.abs(Math.log((double) step.meanMillis() / (double) gap))));
    }

    private static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
