package io.tucket.converters.netcdf;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A NetCDF variable. One in a group is named {@code group/name}.
 *
 * @param dimensions their names; the one along the characters of a text is left out
 */
record Variable(String name, Dataset dataset, List<String> dimensions) {
    /** The stored type, which for an enumeration is that of its numbers. */
    DataType type() {
        return dataset.getDataType() instanceof EnumDataType names ? names.getBaseType() : dataset.getDataType();
    }

    boolean isNumber() {
        return type() instanceof FixedPoint || type() instanceof FloatingPoint;
    }

    boolean isText() {
        return type() instanceof StringData || (type() instanceof VariableLength text && text.isVariableLengthString());
    }

    /** Whether it has the labels of the dimension of its own name. */
    boolean isCoordinate() {
        return dimensions.equals(List.of(name));
    }

    String shortName() {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    int length(String dimension) {
        return dataset.getDimensions()[dimensions.indexOf(dimension)];
    }

    boolean has(String attribute) {
        return dataset.getAttribute(attribute) != null;
    }

    /** It is empty if there is no such attribute. */
    String text(String attribute) {
        return text(dataset.getAttribute(attribute));
    }

    static String text(@Nullable Attribute attribute) {
        return String.join(" ", values(attribute).stream().map(String::valueOf).toList())
                .strip();
    }

    /** The names that an attribute lists. */
    Stream<String> words(String attribute) {
        return Stream.of(text(attribute).split("\\s+"));
    }

    List<Number> numbers(String attribute) {
        return values(dataset.getAttribute(attribute)).stream()
                .filter(Number.class::isInstance)
                .map(Number.class::cast)
                .toList();
    }

    /** An attribute's values, without the arrays that they come in. */
    static List<Object> values(@Nullable Attribute attribute) {
        List<Object> values = new ArrayList<>();
        if (attribute != null && !attribute.isEmpty()) {
            // The library reads on from where it last stopped.
            attribute.getBuffer().rewind();
            flatten(attribute.getData(), values);
        }
        return values;
    }

    private static void flatten(Object value, List<Object> values) {
        if (!value.getClass().isArray()) {
            values.add(value);
            return;
        }
        for (int at = 0; at < Array.getLength(value); at++) {
            flatten(Array.get(value, at), values);
        }
    }
}
