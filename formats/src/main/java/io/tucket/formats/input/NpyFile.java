package io.tucket.formats.input;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A NumPy array with time first, read slice by slice. Serves any number of threads. */
public final class NpyFile {
    private static final int MAX_HEADER_BYTES = 1 << 16;
    private static final int WINDOW_BITS = 30;
    private static final Pattern TYPE =
            Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=])(f[248]|[iu][1248]|b1)['\"]");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*+)\\)");

    private final char kind;
    private final int width;
    private final boolean fortran;
    private final long length;
    private final int[] shape;
    private final int cells;
    private final List<ByteBuffer> windows = new ArrayList<>();

    /**
     * Reads the header and maps the values.
     *
     * @throws BadInput with the file and the cause, if it is no such array
     */
    public static NpyFile open(InputFile file) throws IOException {
        try (FileChannel channel = FileChannel.open(file.content())) {
            return new NpyFile(channel);
        } catch (BadInput e) {
            throw file.refusal(e.getMessage());
        }
    }

    /** Whether the first bytes of an .npy describe numbers with two or more axes. */
    public static boolean holdsSlices(byte[] head) {
        String header = new String(head, StandardCharsets.ISO_8859_1).split("\\}", 2)[0];
        Matcher shape = SHAPE.matcher(header);
        return TYPE.matcher(header).find() && shape.find() && shape.group(1).matches("(?s).*,\\s*\\d.*");
    }

    private NpyFile(FileChannel channel) throws IOException {
        String header = header(channel);
        Matcher type = find(TYPE, header, "it must hold floats or integers");
        kind = type.group(2).charAt(0);
        width = type.group(2).charAt(1) - '0';
        fortran = find(ORDER, header, "it names no order").group(1).equals("True");
        String sizesText = find(SHAPE, header, "it has no shape").group(1);
        List<BigInteger> sizes = Pattern.compile("\\d+")
                .matcher(sizesText)
                .results()
                .map(size -> new BigInteger(size.group()))
                .toList();
        if (sizes.size() < 2 || sizes.size() > Limits.MAX_SLICE_MODES + 1 || sizes.contains(BigInteger.ZERO)) {
            throw new BadInput("the array must have 2 to 7 modes, time first and none empty, not the shape ("
                    + Text.cut(sizesText, 100) + ")");
        }
        long start = channel.position();
        long present = channel.size() - start;
        BigInteger claimed = sizes.stream().reduce(BigInteger.valueOf(width), BigInteger::multiply);
        if (!claimed.equals(BigInteger.valueOf(present))) {
            throw new BadInput(
                    "it is truncated or its header is wrong: the shape (%s) takes %s bytes, and the file has %d"
                            .formatted(Text.cut(sizesText, 100), Text.cut(claimed.toString(), 40), present));
        }
        length = sizes.get(0).longValueExact();
        shape = sizes.stream()
                .skip(1)
                .mapToInt(size -> (int) Math.min(size.longValueExact(), Integer.MAX_VALUE))
                .toArray();
        cells = Limits.cells(shape);
        ByteOrder order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        for (long at = 0; at < present; at += 1L << WINDOW_BITS) {
            windows.add(
                    channel.map(FileChannel.MapMode.READ_ONLY, start + at, Math.min(present - at, 1L << WINDOW_BITS))
                            .order(order));
        }
    }

    private static String header(FileChannel channel) throws IOException {
        InputStream in = Channels.newInputStream(channel);
        byte[] magic = in.readNBytes(8);
        if (magic.length < 8 || Format.of(magic) != Format.NPY || magic[6] < 1 || magic[6] > 3) {
            throw new BadInput("this is not an .npy file of version 1 to 3");
        }
        int size = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(magic[6] == 1 ? 2 : 4), 4))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (size < 0 || size > MAX_HEADER_BYTES || channel.position() + size > channel.size()) {
            throw new BadInput(
                    "it is truncated or damaged: its header claims " + Integer.toUnsignedLong(size) + " bytes");
        }
        return new String(in.readNBytes(size), StandardCharsets.ISO_8859_1);
    }

    private static Matcher find(Pattern pattern, String header, String otherwise) {
        Matcher matcher = pattern.matcher(header);
        if (!matcher.find()) {
            throw new BadInput(otherwise + "; its header is " + Text.quote(header.strip()));
        }
        return matcher;
    }

    public long length() {
        return length;
    }

    /** A slice's. */
    public int[] shape() {
        return shape.clone();
    }

    /** Row-major, whatever the file's order. */
    public float[] slice(long index) {
        float[] values = new float[cells];
        for (int cell = 0; cell < cells; cell++) {
            values[cell] = element(fortran ? index + length * columnMajor(cell) : index * cells + cell);
        }
        return values;
    }

    private int columnMajor(int cell) {
        int position = 0;
        int rest = cell;
        for (int mode = shape.length - 1; mode >= 0; mode--) {
            position = position * shape[mode] + rest % shape[mode];
            rest /= shape[mode];
        }
        return position;
    }

    private float element(long position) {
        ByteBuffer window = windows.get((int) ((position * width) >>> WINDOW_BITS));
        int at = (int) ((position * width) & ((1L << WINDOW_BITS) - 1));
        if (kind == 'f') {
            return width == 4
                    ? window.getFloat(at)
                    : width == 8 ? (float) window.getDouble(at) : half(window.getShort(at));
        }
        long signed =
                switch (width) {
                    case 1 -> window.get(at);
                    case 2 -> window.getShort(at);
                    case 4 -> window.getInt(at);
                    default -> window.getLong(at);
                };
        return kind == 'u' && signed < 0 ? (float) ((double) signed + Math.scalb(1.0, 8 * width)) : (float) signed;
    }

    /** The value of a 16-bit float. */
    public static float half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1_023;
        float size = exponent == 31
                ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
                : Math.scalb((float) (exponent == 0 ? fraction : fraction + 1_024), Math.max(exponent, 1) - 25);
        return bits < 0 ? -size : size;
    }
}
