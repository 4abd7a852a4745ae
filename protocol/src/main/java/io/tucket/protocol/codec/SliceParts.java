package io.tucket.protocol.codec;

import io.tucket.avro.Slice;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Cuts a slice that is too large for one record. The job joins the parts. */
public final class SliceParts {
    private SliceParts() {}

    /** The slice itself if its values take at most {@code maxValueBytes}, else parts whose values do. */
    public static List<Slice> split(Slice slice, int maxValueBytes) {
        ByteBuffer values = slice.getValues();
        if (values.remaining() <= maxValueBytes) {
            return List.of(slice);
        }
        int each = Math.max(1, maxValueBytes / Float.BYTES) * Float.BYTES;
        int count = (values.remaining() - 1) / each + 1;
        List<Slice> parts = new ArrayList<>(count);
        for (int part = 0; part < count; part++) {
            int from = part * each;
            byte[] share = new byte[Math.min(each, values.remaining() - from)];
            values.get(values.position() + from, share);
            parts.add(new Slice(
                    slice.getNetwork(),
                    slice.getTime(),
                    slice.getShape(),
                    ByteBuffer.wrap(share),
                    part,
                    count,
                    slice.getReplace()));
        }
        return parts;
    }
}
