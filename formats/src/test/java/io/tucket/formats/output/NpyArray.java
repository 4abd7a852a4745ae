package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An .npy file, read by NumPy's description of format 1.0 and with none of Tucket's code. */
record NpyArray(String type, List<Integer> shape, List<Object> values) {
    /** The shape must be a Python tuple, so a single size needs its comma. */
    private static final Pattern HEADER = Pattern.compile(
            "\\{'descr': '(<f4|<f8|<i8|\\|b1|<U\\d+)', 'fortran_order': False, 'shape': \\((|(?:\\d+, ?)+\\d*)\\),? ?} *\n");

    static NpyArray read(byte[] file) {
        assertThat(file).startsWith(0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0);
        ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int length = Short.toUnsignedInt(bytes.getShort(8));
        assertThat((10 + length) % 64)
                .as("the values' distance from a multiple of 64 bytes")
                .isZero();
        String text = new String(file, 10, length, US_ASCII);
        Matcher header = HEADER.matcher(text);
        assertThat(header.matches()).as(text).isTrue();
        String type = header.group(1);
        List<Integer> shape = Arrays.stream(header.group(2).split("[, ]+"))
                .filter(size -> !size.isEmpty())
                .map(Integer::valueOf)
                .toList();
        bytes.position(10 + length);
        List<Object> values = new ArrayList<>();
        for (int left = shape.stream().reduce(1, (a, b) -> a * b); left > 0; left--) {
            values.add(value(type, bytes));
        }
        assertThat(bytes.remaining()).as("bytes after the values").isZero();
        return new NpyArray(type, shape, values);
    }

    private static Object value(String type, ByteBuffer bytes) {
        if (type.equals("<f4")) {
            return bytes.getFloat();
        }
        if (type.equals("<f8")) {
            return bytes.getDouble();
        }
        if (type.equals("<i8")) {
            return bytes.getLong();
        }
        if (type.equals("|b1")) {
            return bytes.get() == 1;
        }
        StringBuilder text = new StringBuilder();
        for (int left = Integer.parseInt(type.substring(2)); left > 0; left--) {
            int point = bytes.getInt();
            assertThat(point < 0xD800 || point > 0xDFFF)
                    .as("UTF-32 has no surrogates")
                    .isTrue();
            text.appendCodePoint(point);
        }
        return text.toString().replaceAll("\0+$", "");
    }
}
