package io.tucket.formats.table;

import io.tucket.formats.text.TimeText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.time.Step;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.TreeSet;

/** The parts of each row's period, such as a day's hours or a month's days. */
final class PeriodParts {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long HOUR = Duration.ofHours(1).toMillis();

    private final Step part;
    private final Step period;

    private PeriodParts(Step part, Step period) {
        this.part = part;
        this.period = period;
    }

    /**
     * Works out the period from the rows' times.
     *
     * @throws BadInput if the period has no such number of equal parts
     */
    static PeriodParts find(int count, Columns columns, TimeText times, ZoneId zone) {
        TreeSet<Long> starts = new TreeSet<>();
        columns.sampledTimes().forEach(time -> times.parse(time).ifPresent(starts::add));
        List<LocalDateTime> local = starts.stream()
                .map(time -> LocalDateTime.ofInstant(Instant.ofEpochMilli(time), zone))
                .toList();
        // A day may start at one o'clock where the clocks change at midnight.
        boolean areDays = starts.stream().allMatch(time -> startsDay(time, zone));
        if (areDays && count == 12 && local.stream().allMatch(time -> time.getDayOfYear() == 1)) {
            return new PeriodParts(Step.parse("1mo"), Step.parse("1y"));
        }
        if (areDays && count >= 28 && count <= 31 && local.stream().allMatch(time -> time.getDayOfMonth() == 1)) {
            return new PeriodParts(Step.parse("1d"), Step.parse("1mo"));
        }
        if (areDays && count == DayOfWeek.values().length) {
            return new PeriodParts(Step.parse("1d"), Step.parse("7d"));
        }
        long length = areDays ? DAY : shortestGap(starts);
        if (length % count != 0 || (length / count % 60_000 != 0 && 60_000 % (length / count) != 0)) {
            throw new BadInput(
                    "--time-columns names %d columns, which do not part a row's period of %s into whole minutes"
                            .formatted(count, Step.ofMillis(length)));
        }
        return new PeriodParts(
                new Step(length / count, Step.Unit.MILLIS),
                areDays ? Step.parse("1d") : new Step(length, Step.Unit.MILLIS));
    }

    private static boolean startsDay(long time, ZoneId zone) {
        ZonedDateTime local = Instant.ofEpochMilli(time).atZone(zone);
        return local.toLocalDate().atTime(LocalTime.MIDNIGHT).atZone(zone).isEqual(local);
    }

    private static long shortestGap(SortedSet<Long> starts) {
        return starts.stream()
                .skip(1)
                .mapToLong(time -> time - starts.headSet(time).last())
                .min()
                .orElse(HOUR);
    }

    /**
     * When a part starts. The parts of a day follow the local clock. There is none for a day that its month lacks, or
     * for an hour that a clock change skips.
     */
    OptionalLong start(long rowTime, int index, ZoneId zone) {
        long offset = index * part.meanMillis();
        if (period.unit() == Step.Unit.MILLIS) {
            return OptionalLong.of(rowTime + offset);
        }
        LocalDateTime first =
                Instant.ofEpochMilli(rowTime).atZone(zone).toLocalDate().atStartOfDay();
        LocalDateTime local =
                part.unit() == Step.Unit.MONTHS ? first.plusMonths(index) : first.plus(Duration.ofMillis(offset));
        boolean exists = part.unit() == Step.Unit.MILLIS
                ? !zone.getRules().getValidOffsets(local).isEmpty()
                : period.amount() != 1 || local.getMonth() == first.getMonth();
        return exists ? OptionalLong.of(local.atZone(zone).toInstant().toEpochMilli()) : OptionalLong.empty();
    }

    @Override
    public String toString() {
        return "each row covers " + period + ", and each of its columns " + part;
    }
}
