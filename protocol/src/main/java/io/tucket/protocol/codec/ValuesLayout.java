package io.tucket.protocol.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Avro bytes of one reading's values. Most readings have the same features, so their bytes differ only in the numbers.
 *
 * @param starts where in the bytes each feature's number starts
 */
record ValuesLayout(byte[] bytes, String[] features, int[] starts) {
    private static final VarHandle DOUBLES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

    /** The values at this place, or null if anything but their numbers is different. */
    @Nullable
    FeatureValues read(byte[] other, int from, int end) {
        if (bytes.length > end - from) {
            return null;
        }
        double[] numbers = new double[starts.length];
        int next = 0;
        for (int feature = 0; feature < starts.length; feature++) {
            if (!Arrays.equals(bytes, next, starts[feature], other, from + next, from + starts[feature])) {
                return null;
            }
            numbers[feature] = number(other, from + starts[feature]);
            next = starts[feature] + Double.BYTES;
        }
        return Arrays.equals(bytes, next, bytes.length, other, from + next, from + bytes.length)
                ? FeatureValues.of(features, numbers)
                : null;
    }

    static double number(byte[] avro, int at) {
        return (double) DOUBLES.get(avro, at);
    }
}
