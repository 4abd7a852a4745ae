package io.tucket.engine.ingest;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.Axes;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.SendPosition;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks a record against its network's definition. Each check throws a {@link Refusal} that names the cause. */
final class RecordChecks {
    private RecordChecks() {}

    /** The station that sent a reading. In a network with one mode and one value column, each cell is a station. */
    static int stationOf(NetworkSpec spec, Reading reading, int[] cells) {
        Axes axes = spec.axes();
        if (!reading.getLabels().isEmpty()) {
            return axes.stations() == 1
                    ? TimedRecord.WHOLE
                    : axes.row(0, reading.getLabels().get(0));
        }
        return cells.length == 1 && axes.stations() > 1 && spec.definition().getValue() != null
                ? cells[0]
                : TimedRecord.WHOLE;
    }

    /** A slice may have any shape that the network has had, and under {@code grow} a larger one. */
    static void checkShape(NetworkHeader header, Slice slice) {
        NetworkSpec spec = header.spec;
        int[] shape = Numbers.ints(slice.getShape());
        int[] least = header.firstShape();
        if (shape.length != least.length
                || IntStream.range(0, shape.length)
                        .anyMatch(mode -> shape[mode] < least[mode]
                                || (shape[mode] > spec.layout().shape()[mode] && !spec.grows()))
                || Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b) > Limits.MAX_CELLS) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE,
                    "this network's slices are " + Limits.text(spec.layout().shape()) + ", not " + Limits.text(shape));
        }
    }

    static long sliceBytes(Slice slice) {
        return (long) Float.BYTES * Limits.cells(Numbers.ints(slice.getShape()));
    }

    static void checkValueBytes(List<Inbound.OfSlice> parts) {
        long wanted = sliceBytes(parts.get(0).content());
        long bytes = 0;
        for (Inbound.OfSlice part : parts) {
            bytes += part.content().getValues().remaining();
        }
        if (bytes != wanted) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE,
                    "a slice of this network has " + wanted + " bytes of values, not " + bytes);
        }
    }

    /** Checks that the record may have this time, and returns the network's clock. */
    static StepClock checkTime(
            NetworkSpec spec, Inbound record, List<String> labels, long time, long now, long clockAhead) {
        StepClock clock = spec.clock();
        if (clock == null) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE, "the network has no step, so it takes only slices with no time");
        }
        if (!Times.inRange(time)) {
            throw new Refusal(
                    time > now ? DeadLetterReason.FUTURE : DeadLetterReason.UNREADABLE,
                    time + " ms since 1970 is outside the years 1 to 9999");
        }
        // The time is compared with when the record was sent, so that a replay decides as the live job did.
        long clockTime = SendPosition.timeOf(record, now);
        if (time - clockTime > clockAhead) {
            String who = labels.isEmpty() ? "" : " of " + Text.quote(labels.get(0));
            throw new Refusal(
                    DeadLetterReason.FUTURE,
                    "the time " + Times.format(time, clock.zone()) + who + " is too far ahead of the clock, which read "
                            + Times.format(clockTime, clock.zone()) + " when it was sent");
        }
        return clock;
    }
}
