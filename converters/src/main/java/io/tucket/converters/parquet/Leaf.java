package io.tucket.converters.parquet;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/**
 * A stored column. The field of a struct is named {@code outer.inner}.
 *
 * @param place its place among the chunks of a row group
 * @param definedLevel the definition level of a value that is not null
 * @param isRepeated whether it is inside a list or a map
 */
record Leaf(int place, String name, SchemaElement element, int definedLevel, boolean isRepeated) {
    /** The schema lists its tree depth first. */
    static List<Leaf> all(List<SchemaElement> schema) {
        List<Leaf> leaves = new ArrayList<>();
        Iterator<SchemaElement> elements = schema.iterator();
        addChildren(new Leaf(0, "", elements.next(), 0, false), elements, leaves);
        return leaves;
    }

    private static void addChildren(Leaf group, Iterator<SchemaElement> elements, List<Leaf> leaves) {
        for (int child = 0; child < group.element.getNum_children(); child++) {
            SchemaElement element = elements.next();
            boolean repeats = group.isRepeated || element.getRepetition_type() == FieldRepetitionType.REPEATED;
            // The inner names of a list are the format's own.
            String name = group.name.isEmpty()
                    ? element.getName()
                    : repeats ? group.name : group.name + "." + element.getName();
            int level = group.definedLevel + (element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
            Leaf node = new Leaf(leaves.size(), name, element, level, repeats);
            if (element.isSetType() && element.getNum_children() == 0) {
                leaves.add(node);
            } else {
                addChildren(node, elements, leaves);
            }
        }
    }

    ColumnDescriptor descriptor() {
        PrimitiveTypeName type = element.getType() == org.apache.parquet.format.Type.BYTE_ARRAY
                ? PrimitiveTypeName.BINARY
                : PrimitiveTypeName.valueOf(element.getType().name());
        return new ColumnDescriptor(
                new String[] {name},
                new PrimitiveType(Type.Repetition.OPTIONAL, type, element.getType_length(), name),
                0,
                definedLevel);
    }
}
