package io.tucket.converters.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.CellWriter;
import io.tucket.formats.input.Converter;
import io.tucket.formats.input.Format;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import io.tucket.formats.text.Names;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/** Writes the rows of a Parquet file as text. */
public final class ParquetConverter implements Converter {
    private static final String MAGIC = "PAR1";
    private static final int TAIL_BYTES = 8;
    private static final String PANDAS_INDEX = "__index_level_(\\d+)__";

    @Override
    public Format format() {
        return Format.PARQUET;
    }

    @Override
    public void convert(InputFile file, Unpacking unpacking) throws IOException {
        char mark = requireNonNullElse(unpacking.options().decimal(), '.');
        try (FileChannel channel = FileChannel.open(file.content())) {
            FileMetaData footer = footer(channel);
            if (footer.isSetEncryption_algorithm()) {
                throw file.refusal("this Parquet file is encrypted; write it without encryption");
            }
            List<Leaf> leaves = withoutLists(file, Leaf.all(footer.getSchema()), unpacking);
            List<ValueText> texts = leaves.stream()
                    .map(leaf -> new ValueText(leaf.element(), mark))
                    .toList();
            List<String> names = names(leaves, texts);
            Map<String, String> partitions = Partitions.of(file.name());
            partitions.keySet().removeIf(name -> Names.find(names, name) >= 0);
            names.addAll(partitions.keySet());
            List<byte[]> constants = partitions.values().stream()
                    .map(value -> CellWriter.cell(value.matches("-?\\d+\\.\\d+") ? value.replace('.', mark) : value))
                    .toList();
            PageBudget budget = new PageBudget(file, unpacking.rowLimit());
            try (CellWriter out = new CellWriter(file, names, unpacking, PageBudget.ADVICE)) {
                for (RowGroup group : footer.getRow_groups()) {
                    List<ChunkCells> columns = new ArrayList<>();
                    for (int at = 0; at < leaves.size() && group.getNum_rows() > 0; at++) {
                        ChunkPages pages = pages(file, channel, group, leaves.get(at), budget);
                        columns.add(new ChunkCells(leaves.get(at), texts.get(at), pages, leaves.size()));
                    }
                    write(group.getNum_rows(), columns, constants, out);
                    budget.freeAll();
                }
                unpacking.add(file.converted(out.finish(), InputFile.Kind.CELLS, InputFile.Conversion.withMark(mark)));
            }
        }
    }

    private static FileMetaData footer(FileChannel channel) throws IOException {
        long end = channel.size() - TAIL_BYTES;
        byte[] tail = new FileRange(channel, Math.max(0, end), channel.size()).readAllBytes();
        if (end < MAGIC.length() || !new String(tail, ISO_8859_1).endsWith(MAGIC)) {
            throw new IOException("it does not end with a footer");
        }
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (length < 0 || length > end) {
            throw new IOException("its footer claims more bytes than the file has");
        }
        return Util.readFileMetaData(new BufferedInputStream(new FileRange(channel, end - length, end)));
    }

    private static List<Leaf> withoutLists(InputFile file, List<Leaf> all, Unpacking unpacking) {
        List<String> lists =
                all.stream().filter(Leaf::isRepeated).map(Leaf::name).distinct().toList();
        List<Leaf> plain = all.stream().filter(leaf -> !leaf.isRepeated()).toList();
        if (plain.isEmpty()) {
            throw file.refusal("this Parquet file has no column with one value in each row");
        }
        if (!lists.isEmpty()) {
            unpacking.say("warning: in %s, the columns of lists or maps are left out: %s"
                    .formatted(file.name(), CellText.quoted(lists)));
        }
        return plain;
    }

    /** The integers of an index that had no name in pandas are no readings, so they get a name that says so. */
    private static List<String> names(List<Leaf> leaves, List<ValueText> texts) {
        List<String> names = new ArrayList<>(leaves.stream().map(Leaf::name).toList());
        boolean isAlone =
                names.stream().filter(name -> name.matches(PANDAS_INDEX)).count() == 1
                        && Names.find(names, "index") < 0;
        for (int at = 0; at < names.size(); at++) {
            if (texts.get(at).isInteger() && names.get(at).matches(PANDAS_INDEX)) {
                names.set(at, names.get(at).replaceFirst(PANDAS_INDEX, isAlone ? "index" : "level_$1_index"));
            }
        }
        return names;
    }

    private static ChunkPages pages(InputFile file, FileChannel channel, RowGroup group, Leaf leaf, PageBudget budget)
            throws IOException {
        ColumnChunk chunk = group.getColumns().get(leaf.place());
        if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
            throw file.refusal("this Parquet file only describes other files; name their folder");
        }
        if (chunk.getMeta_data().getCodec() == CompressionCodec.LZO) {
            throw file.refusal(
                    "this Parquet file is packed with LZO, which Tucket does not read; write it with snappy or zstd");
        }
        if (chunk.getMeta_data().getNum_values() != group.getNum_rows()) {
            throw new IOException("the columns of a row group differ in length");
        }
        return new ChunkPages(channel, chunk.getMeta_data(), budget);
    }

    private static void write(long rows, List<ChunkCells> columns, List<byte[]> constants, CellWriter out)
            throws IOException {
        for (long row = 0; row < rows; row++) {
            for (ChunkCells column : columns) {
                out.add(column.next());
            }
            for (byte[] constant : constants) {
                out.add(constant);
            }
        }
    }
}
