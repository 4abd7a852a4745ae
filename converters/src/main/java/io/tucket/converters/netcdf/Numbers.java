package io.tucket.converters.netcdf;

import io.jhdf.object.datatype.FixedPoint;
import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.NpyFile;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A variable's numbers, with its marks for no data and its packing applied. */
final class Numbers {
    private static final double DEFAULT_FLOAT_FILL = 9.969209968386869e36;
    private static final int MAX_DECIMALS = 9;

    private final StoredArray array;
    private final int width;
    private final boolean isInteger;
    private final boolean isUnsigned;
    private final double[] missing;
    private final double scale;
    private final double offset;
    private final boolean isPacked;
    private final int decimals;
    private final double least;
    private final double most;
    private final boolean limitsUnpacked;
    private long invalid;

    Numbers(Variable variable, StoredArray array) {
        this.array = array;
        width = variable.type().getSize();
        isInteger = variable.type() instanceof FixedPoint;
        boolean isStoredUnsigned = variable.type() instanceof FixedPoint integer && !integer.isSigned();
        isUnsigned =
                isStoredUnsigned || (isInteger && variable.text("_Unsigned").equalsIgnoreCase("true"));
        missing = DoubleStream.concat(
                        Stream.concat(
                                        variable.numbers("_FillValue").stream(),
                                        variable.numbers("missing_value").stream())
                                .mapToDouble(this::asStored),
                        variable.has("_FillValue") ? DoubleStream.empty() : defaultFill(isStoredUnsigned))
                .toArray();
        BigDecimal factor = exact(variable.numbers("scale_factor"), BigDecimal.ONE);
        BigDecimal added = exact(variable.numbers("add_offset"), BigDecimal.ZERO);
        scale = factor.doubleValue();
        offset = added.doubleValue();
        isPacked = scale != 1 || offset != 0;
        decimals = Math.max(0, Math.max(factor.scale(), added.scale()));
        List<Number> range = variable.numbers("valid_range");
        List<Number> low = range.size() == 2 ? range.subList(0, 1) : variable.numbers("valid_min");
        List<Number> high = range.size() == 2 ? range.subList(1, 2) : variable.numbers("valid_max");
        // The limits are of stored values, unless their type shows that they are of unpacked ones.
        limitsUnpacked = isInteger
                && Stream.concat(low.stream(), high.stream())
                        .anyMatch(limit -> limit instanceof Float || limit instanceof Double);
        least = low.isEmpty() ? Double.NEGATIVE_INFINITY : asStored(low.get(0));
        most = high.isEmpty() ? Double.POSITIVE_INFINITY : asStored(high.get(0));
    }

    /** The shortest digits of a float, so that a scale of 0.1 is not 0.10000000149. */
    private static BigDecimal exact(List<Number> attribute, BigDecimal otherwise) {
        return attribute.isEmpty() ? otherwise : new BigDecimal(attribute.get(0).toString()).stripTrailingZeros();
    }

    /** An attribute may have another type than its variable. */
    private double asStored(Number number) {
        double value = number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
        if (!isInteger) {
            return width == Float.BYTES ? number.floatValue() : value;
        }
        boolean wraps = isUnsigned && value < 0 && !(number instanceof Float || number instanceof Double);
        return wraps ? value + Math.scalb(1.0, Byte.SIZE * width) : value;
    }

    /** What NetCDF puts where nothing was written. For bytes it is a value like any other. */
    private DoubleStream defaultFill(boolean isStoredUnsigned) {
        double half = Math.scalb(1.0, Byte.SIZE * width - 1);
        return !isInteger
                ? DoubleStream.of(DEFAULT_FLOAT_FILL)
                : width == 1 ? DoubleStream.empty() : DoubleStream.of(isStoredUnsigned ? 2 * half - 1 : 1 - half);
    }

    private double stored(long bits) {
        if (!isInteger) {
            return width == Double.BYTES
                    ? Double.longBitsToDouble(bits)
                    : width == Float.BYTES ? Float.intBitsToFloat((int) bits) : NpyFile.half((short) bits);
        }
        return isUnsigned && bits < 0 ? (double) bits + Math.scalb(1.0, Byte.SIZE * width) : (double) bits;
    }

    /** NaN for no data. */
    double value(int[] index) {
        long element = array.find(index);
        if (element == StoredArray.ABSENT) {
            return Double.NaN;
        }
        double stored = stored(array.bits(element));
        for (double mark : missing) {
            if (stored == mark) {
                return Double.NaN;
            }
        }
        double value = isPacked ? unpacked(stored) : stored;
        double checked = limitsUnpacked ? value : stored;
        if (checked < least || checked > most) {
            invalid++;
            return Double.NaN;
        }
        return value;
    }

    /** A whole number times 0.1 has one decimal, and the rest is noise of the product. */
    private double unpacked(double stored) {
        double value = stored * scale + offset;
        double unit = Math.pow(10, decimals);
        return isInteger && decimals <= MAX_DECIMALS ? Math.rint(value * unit) / unit : value;
    }

    /** Whether {@link #whole} has every digit of the values, which a double may not. */
    boolean isWhole() {
        return isInteger && !isPacked && (!isUnsigned || width == Long.BYTES);
    }

    /** The element must have a {@link #value}. */
    long whole(int[] index) {
        return array.bits(array.find(index));
    }

    /** How far a value may be from the one that was meant. */
    double noise(double value) {
        return isInteger ? 0 : width == Double.BYTES ? 4 * Math.ulp(value) : Math.ulp((float) value);
    }

    String text(int[] index) {
        double value = value(index);
        if (isWhole() && !Double.isNaN(value)) {
            return isUnsigned ? Long.toUnsignedString(whole(index)) : Long.toString(whole(index));
        }
        return !isInteger && width < Double.BYTES ? CellText.ofFloat((float) value) : CellText.of(value);
    }

    /** How many values have been outside the variable's valid range. */
    long invalid() {
        return invalid;
    }
}
