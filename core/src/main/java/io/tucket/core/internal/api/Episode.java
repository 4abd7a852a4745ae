package io.tucket.core.internal.api;

import io.tucket.core.Alert;
import java.util.Arrays;

/** An alert with the steps of its first slice and of the slice that raised it. An episode may outlive those slices. */
public record Episode(Alert alert, long fromStep, long raisedStep) {
    /** Tells this episode from all others that go on at the same time. */
    public long key() {
        return key(alert.cell(), alert.type());
    }

    public static long key(int cell, Alert.Type type) {
        return (long) cell << Byte.SIZE | code(type);
    }

    /** The same episode, with the cell's number in a larger slice. */
    public Episode padded(Padding padding) {
        return new Episode(
                new Alert(
                        alert.type(),
                        padding.cell(alert.cell()),
                        alert.fromIndex(),
                        alert.raisedIndex(),
                        alert.value(),
                        alert.expected(),
                        alert.score()),
                fromStep,
                raisedStep);
    }

    /** The number under which a type is stored. */
    public static int code(Alert.Type type) {
        return switch (type) {
            case SPIKE -> 0;
            case DRIFT -> 1;
            case STUCK -> 2;
            case SILENT -> 3;
        };
    }

    public static Alert.Type type(int code) {
        return Arrays.stream(Alert.Type.values())
                .filter(type -> code(type) == code)
                .findAny()
                .orElseThrow();
    }

    /** The end of the episode with this key. {@code toIndex} is the first slice after it. */
    public record End(long key, long toIndex) {
        End padded(Padding padding) {
            return new End((long) padding.cell((int) (key >> Byte.SIZE)) << Byte.SIZE | (key & 0xFF), toIndex);
        }
    }
}
