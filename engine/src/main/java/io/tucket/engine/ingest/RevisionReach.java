package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.history.History;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.history.StoredSlices;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says which closed steps a network can change. Each check throws a LATE {@link Refusal} that names the cause. */
final class RevisionReach {
    private final NetworkHeader header;
    private final History history;

    /** The slice that {@link #isRepeat} read last, since late records mostly come step by step. */
    private record LastRead(long step, long revision, NetworkSpec spec, double[] slice) {}

    private @Nullable LastRead lastRead;

    RevisionReach(NetworkHeader header, History history) {
        this.header = header;
        this.history = history;
    }

    /** Checks that a closed step takes this record. The reach comes last, so that its advice is sure to help. */
    void check(long step, long time, boolean replaces, long lastClosed) {
        checkRetention(step, time);
        if (header.spec.layout().compressed() && !replaces) {
            throw compressed(time);
        }
        checkReach(step, time, lastClosed, "late data");
    }

    private void checkReach(long step, long time, long lastClosed, String change) {
        if (header.spec.reviseSteps() > 0 && step + header.spec.reviseSteps() > lastClosed) {
            return;
        }
        String what = "the step of " + text(time) + " is closed";
        if (header.spec.reviseSteps() == 0) {
            throw new Refusal(
                    DeadLetterReason.LATE,
                    "%s; to take %s, set revise in the definition, or give --revise".formatted(what, change));
        }
        throw new Refusal(
                DeadLetterReason.LATE,
                "%s, and revise reaches back only %s; set it to all, or give --revise"
                        .formatted(what, header.spec.definition().getRevise()));
    }

    void checkRetention(long step, long time) {
        if (step <= history.lastAgedStep()) {
            throw aged(time);
        }
    }

    /** Checks that the closed steps {@code [from, to)} can be withdrawn. */
    void checkWithdrawal(long from, long to, long lastClosed) {
        long time = clock().startOf(from);
        if (history.hasAgedSlices(from, to)) {
            throw aged(time);
        }
        if (header.spec.layout().compressed()) {
            throw compressed(time);
        }
        checkReach(from, time, lastClosed, "a withdrawal");
    }

    private Refusal aged(long time) {
        return new Refusal(
                DeadLetterReason.LATE,
                "the step of %s cannot be revised, because retention has dropped the slices before %s"
                        .formatted(text(time), text(clock().startOf(history.lastAgedStep() + 1))));
    }

    Refusal compressed(long time) {
        return new Refusal(
                DeadLetterReason.LATE,
                ("the step of %s cannot be revised in this way, because this network's slices are so wide that compression keeps each as a decomposition."
                                + " Only a stored slice can be replaced, whole and with no gap. For more, define a new network with exactSlices,"
                                + " or rebuild this one with tucket savepoint rewrite --exact-slices")
                        .formatted(text(time)));
    }

    /** Whether the history is known to have all of a late record's values. */
    boolean isRepeat(TimedRecord timed) {
        NetworkSpec spec = header.spec;
        if (history.isReplaying() || spec.layout().compressed() || timed.step() <= history.lastAgedStep()) {
            return false;
        }
        if (lastRead == null
                || lastRead.step() != timed.step()
                || lastRead.revision() != header.revision
                || !lastRead.spec().equals(spec)) {
            StoredSlices slices = history.slices();
            long index = slices.indexOf(timed.step());
            if (index < 0) {
                return false;
            }
            lastRead = new LastRead(timed.step(), header.revision, spec, slices.kept(index));
        }
        double[] slice = lastRead.slice();
        RecordValues values = RecordValues.of(timed, spec);
        return IntStream.range(0, values.size())
                .allMatch(at -> Double.isFinite(values.value(at))
                        ? Conflicts.isSame(spec, values.value(at), slice[values.cell(at)], values.cell(at))
                        : !values.replaces() || Double.isNaN(slice[values.cell(at)]));
    }

    String text(long time) {
        return Times.format(time, clock().zone());
    }

    private StepClock clock() {
        return requireNonNull(header.spec.clock());
    }
}
