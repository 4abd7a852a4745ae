package io.tucket.converters.netcdf;

import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.util.List;
import java.util.stream.Stream;

/**
 * A NetCDF variable. One in a group is named {@code group/name}.
 *
 * @param dimensions their names; the one along the characters of a text is left out
 */
record Variable(String name, Dataset dataset, Attributes attributes, List<String> dimensions) {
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
        return attributes.has(attribute);
    }

    /** It is empty if there is no such attribute. */
    String text(String attribute) {
        return attributes.text(attribute);
    }

    /** The names that an attribute lists. */
    Stream<String> words(String attribute) {
        return Stream.of(text(attribute).split("\\s+"));
    }

    List<Number> numbers(String attribute) {
        return attributes.numbers(attribute);
    }
}
