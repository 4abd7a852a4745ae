package io.tucket.converters.netcdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** Gives the text of a file's variables at any index. */
final class VariableReader {
    private final InputFile file;
    private final Unpacking unpacking;
    private final boolean isUtcByDefault;
    private final Map<String, Numbers> opened = new LinkedHashMap<>();

    VariableReader(InputFile file, Unpacking unpacking, boolean isUtcByDefault) {
        this.file = file;
        this.unpacking = unpacking;
        this.isUtcByDefault = isUtcByDefault;
    }

    Numbers numbers(Variable variable) throws IOException {
        Numbers numbers = opened.get(variable.name());
        if (numbers == null) {
            numbers = new Numbers(variable, new StoredArray(file, variable, unpacking));
            opened.put(variable.name(), numbers);
        }
        return numbers;
    }

    /** The text is empty for no data. The index is along the variable's own dimensions. */
    Function<int[], String> texts(Variable variable) throws IOException {
        if (variable.isNumber()) {
            return TimeUnits.areTimes(variable.text("units")) ? times(variable) : numbers(variable)::text;
        }
        int[] shape = variable.dataset().getDimensions();
        return shape.length > variable.dimensions().size() ? characters(variable, shape) : strings(variable, shape);
    }

    private Function<int[], String> times(Variable variable) throws IOException {
        Numbers numbers = numbers(variable);
        TimeUnits units;
        try {
            units = new TimeUnits(variable.text("units"), variable.text("calendar"), isUtcByDefault);
        } catch (BadInput e) {
            throw file.refusal("in the variable " + Text.quote(variable.name()) + ", " + e.getMessage());
        }
        return index -> {
            double count = numbers.value(index);
            // NumPy's mark for no time is the least long.
            if (!Double.isFinite(count) || count == (double) Long.MIN_VALUE) {
                return "";
            }
            return numbers.isWhole() ? units.ofWhole(numbers.whole(index)) : units.of(count, numbers.noise(count));
        };
    }

    private Function<int[], String> characters(Variable variable, int[] shape) throws IOException {
        StoredArray array = new StoredArray(file, variable, unpacking);
        int last = shape.length - 1;
        byte[] bytes = new byte[Math.min(shape[last], 1 << 12)];
        return index -> {
            int[] at = Arrays.copyOf(index, shape.length);
            for (; at[last] < bytes.length; at[last]++) {
                long element = array.find(at);
                bytes[at[last]] = element == StoredArray.ABSENT ? 0 : (byte) array.bits(element);
                if (bytes[at[last]] == 0) {
                    break;
                }
            }
            String text = new String(bytes, 0, at[last], UTF_8);
            // Older writers use Latin-1, and two labels must not become equal.
            return (text.indexOf('\uFFFD') < 0 ? text : new String(bytes, 0, at[last], ISO_8859_1)).strip();
        };
    }

    private Function<int[], String> strings(Variable variable, int[] shape) {
        unpacking.rowLimit().add(StoredArray.count(shape) * variable.type().getSize(), file, StoredArray.ADVICE);
        Object[] all = (Object[]) variable.dataset().getDataFlat();
        return index -> {
            long at = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                if (index[axis] >= shape[axis]) {
                    return "";
                }
                at = at * shape[axis] + index[axis];
            }
            return at < all.length ? String.valueOf(all[(int) at]).strip() : "";
        };
    }

    /** Says how many values were outside the valid ranges that the file gives. */
    void report() {
        opened.forEach((name, numbers) -> {
            if (numbers.invalid() > 0) {
                unpacking.say("%s: values of %s outside the file's valid range, taken as missing: %d"
                        .formatted(file.name(), Text.quote(name), numbers.invalid()));
            }
        });
    }
}
