package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.formats.sort.Row;
import io.tucket.formats.sort.SortedRows;
import io.tucket.formats.table.SettledFiles;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Step;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Moves rows' times into the period that they speak of. Neither move changes the order of times.
 *
 * @param whole the steps that a time close to one's start is rounded to; null if times are not rounded
 * @param markEnds whether a time is the end of its period
 */
record Stamps(@Nullable StepClock whole, boolean markEnds) {
    static final Stamps AS_THEY_ARE = new Stamps(null, false);

    private static final long MOST_JITTER = Duration.ofMinutes(5).toMillis();
    private static final int LEAST_TIMES = 3;

    /**
     * Rounds the times if the logger seems to aim at whole steps: nearly all are close to one, and not all alike.
     *
     * @param setting start, end or null
     * @param spacing has seen all the rows' times
     */
    static Stamps find(
            Definition definition, @Nullable String setting, SortedRows rows, StepFinder spacing, Account account)
            throws IOException {
        if (setting != null && !setting.equals("start") && !setting.equals("end")) {
            throw new BadInput("--stamps must be start or end, not " + Text.quote(setting));
        }
        boolean markEnds = "end".equals(setting);
        String kept = SettledFiles.of(definition).getRoundTo();
        if ("start".equals(setting) || (kept == null && !markEnds && spacing.isRegular())) {
            return AS_THEY_ARE;
        }
        Step step = kept != null ? Step.parse(kept) : spacing.step();
        // Under shorter steps, a few minutes are no jitter but another step.
        if (definition.getStep() != null && Step.parse(definition.getStep()).meanMillis() < step.meanMillis()) {
            return new Stamps(null, markEnds);
        }
        StepClock whole = StepClock.of(definition)
                .filter(own -> own.step().equals(step))
                .orElseGet(() -> new StepClock(step, Times.zone(definition.getZone()), null));
        Offsets offsets = new Offsets(whole);
        rows.forEachTime(definition.getNetwork(), offsets);
        if (offsets.largest == 0
                || 10 * offsets.close < 9 * offsets.times
                || (kept == null && offsets.times < LEAST_TIMES)) {
            return new Stamps(null, markEnds);
        }
        if (definition.getModes().isEmpty()) {
            SettledFiles.change(definition, settings -> settings.setRoundTo(step.toString()));
        }
        account.say("network %s: its times lie up to %s from whole steps of %s, and are rounded to them%s"
                .formatted(
                        Text.quote(definition.getNetwork()),
                        Step.ofMillis(offsets.largest),
                        step,
                        markEnds ? "" : "; --stamps start keeps them"));
        return new Stamps(whole, markEnds);
    }

    /** Counts the distinct times, and those that are close to a step's start. */
    private static final class Offsets implements SortedRows.Times {
        private final StepClock whole;
        private long last = Long.MIN_VALUE;
        long times;
        long close;
        long largest;

        Offsets(StepClock whole) {
            this.whole = whole;
        }

        @Override
        public void accept(int series, long time) {
            if (time != last) {
                long rounded = round(whole, time);
                times++;
                close += whole.floor(rounded) == rounded ? 1 : 0;
                largest = Math.max(largest, Math.abs(rounded - time));
            }
            last = time;
        }
    }

    private static long round(StepClock whole, long time) {
        long jitter = Math.min(MOST_JITTER, whole.step().meanMillis() / 10);
        long start = whole.floor(time + jitter);
        return time - start <= jitter ? start : time;
    }

    /** An end moves to the last millisecond of its period, which lies in the right step however long the steps are. */
    Row move(Row row) {
        if ((whole == null && !markEnds) || !row.series().timed()) {
            return row;
        }
        long time = (whole == null ? row.time() : round(whole, row.time())) - (markEnds ? 1 : 0);
        return new Row(
                row.series(),
                row.seriesNumber(),
                time,
                row.values(),
                row.replace(),
                row.file(),
                row.line(),
                row.position());
    }
}
