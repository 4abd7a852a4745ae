package io.tucket.converters.parquet;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.input.CellWriter;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** The cells of one column in one row group, one after another. */
final class ChunkCells extends PrimitiveConverter {
    private static final byte[] EMPTY = {};
    /** Most columns repeat few values, and spelling one costs more than decoding it. */
    private static final int MOST_CACHED = 1 << 19;

    private final ValueText text;
    private final ColumnDescriptor column;
    private final int cacheSize;
    private final ColumnReader reader;
    private @Nullable Dictionary dictionary;
    private byte[][] cached = new byte[0][];
    private byte[] cell = EMPTY;

    /** @param columns how many columns share the cache's room */
    ChunkCells(Leaf leaf, ValueText text, ChunkPages pages, int columns) {
        this.text = text;
        column = leaf.descriptor();
        cacheSize = MOST_CACHED / columns;
        reader = new ColumnReaderImpl(column, pages, this, null);
    }

    byte[] next() {
        cell = EMPTY;
        if (reader.getCurrentDefinitionLevel() == column.getMaxDefinitionLevel()) {
            reader.writeCurrentValueToConverter();
        }
        reader.consume();
        return cell;
    }

    @Override
    public boolean hasDictionarySupport() {
        return true;
    }

    @Override
    public void setDictionary(Dictionary values) {
        dictionary = values;
        cached = new byte[Math.min(cacheSize, values.getMaxId() + 1)][];
    }

    @Override
    public void addValueFromDictionary(int id) {
        if (id < cached.length && cached[id] != null) {
            cell = cached[id];
            return;
        }
        Dictionary values = requireNonNull(dictionary);
        switch (column.getPrimitiveType().getPrimitiveTypeName()) {
            case BOOLEAN -> addBoolean(values.decodeToBoolean(id));
            case INT32 -> addInt(values.decodeToInt(id));
            case INT64 -> addLong(values.decodeToLong(id));
            case FLOAT -> addFloat(values.decodeToFloat(id));
            case DOUBLE -> addDouble(values.decodeToDouble(id));
            default -> addBinary(values.decodeToBinary(id));
        }
        if (id < cached.length) {
            cached[id] = cell;
        }
    }

    @Override
    public void addBoolean(boolean value) {
        cell = CellWriter.cell(String.valueOf(value));
    }

    @Override
    public void addInt(int value) {
        cell = CellWriter.cell(text.ofInt(value));
    }

    @Override
    public void addLong(long value) {
        cell = CellWriter.cell(text.ofLong(value));
    }

    @Override
    public void addFloat(float value) {
        cell = CellWriter.cell(text.ofFloat(value));
    }

    @Override
    public void addDouble(double value) {
        cell = CellWriter.cell(text.ofDouble(value));
    }

    @Override
    public void addBinary(Binary value) {
        cell = CellWriter.cell(text.ofBytes(value));
    }
}
