package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Times;

/** Compares a record's values with those that a network has. */
final class Conflicts {
    private Conflicts() {}

    /** A value that came in a slice has been rounded to float32, so both are compared in that form too. */
    static boolean isSame(NetworkSpec spec, double reading, double kept, int cell) {
        if (spec.isTransformed()) {
            // A meter's readings may differ only in digits that float32 lacks.
            return reading == kept || reading == (float) kept || (float) reading == kept;
        }
        return spec.kept(reading, cell) == kept || (float) reading == (float) spec.readingOf(kept, cell);
    }

    /** The refusal of a record whose value at this position differs from the one that its cell has. */
    static Refusal of(NetworkSpec spec, RecordValues record, int position, double known) {
        double value = record.value(position);
        return new Refusal(
                DeadLetterReason.CONFLICT,
                "%s at %s has the value %s, and this gives %s; to correct it, set replace in the record, or give --replace"
                        .formatted(
                                Text.quote(String.join(", ", spec.axes().labelsOf(record.cell(position)))),
                                Times.format(
                                        record.time(),
                                        requireNonNull(spec.clock()).zone()),
                                text(known),
                                text(value)));
    }

    private static String text(double value) {
        return (double) (float) value == value ? Float.toString((float) value) : Double.toString(value);
    }
}
