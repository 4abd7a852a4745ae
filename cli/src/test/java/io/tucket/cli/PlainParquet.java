package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;

/** Writes Parquet with no compression, for data that cannot be committed. The library's own writer needs Hadoop. */
final class PlainParquet {
    private static final int PAGE_ROWS = 1_000;

    private PlainParquet() {}

    /** Each CSV file becomes a row group. Quoted columns are text, and the others doubles with NaN for NA. */
    static byte[] of(List<List<String>> files) throws IOException {
        String[] names = files.get(0).get(0).replace("\"", "").split(",", -1);
        String[] first = files.get(0).get(1).split(",", -1);
        List<SchemaElement> schema = new ArrayList<>(List.of(new SchemaElement("rows").setNum_children(names.length)));
        for (int column = 0; column < names.length; column++) {
            schema.add(new SchemaElement(names[column])
                    .setRepetition_type(FieldRepetitionType.REQUIRED)
                    .setType(first[column].startsWith("\"") ? Type.BYTE_ARRAY : Type.DOUBLE));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write("PAR1".getBytes(UTF_8));
        List<RowGroup> groups = new ArrayList<>();
        for (List<String> lines : files) {
            List<String[]> rows = lines.stream()
                    .skip(1)
                    .map(line -> line.replace("\"", "").split(",", -1))
                    .toList();
            List<ColumnChunk> chunks = new ArrayList<>();
            for (int column = 0; column < names.length; column++) {
                chunks.add(chunk(rows, column, schema.get(column + 1), out));
            }
            groups.add(new RowGroup(chunks, 0, rows.size()));
        }
        int footer = out.size();
        long rows = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
        Util.writeFileMetaData(new FileMetaData(1, schema, rows, groups), out);
        BytesUtils.writeIntLittleEndian(out, out.size() - footer);
        out.write("PAR1".getBytes(UTF_8));
        return out.toByteArray();
    }

    private static ColumnChunk chunk(List<String[]> rows, int column, SchemaElement element, ByteArrayOutputStream out)
            throws IOException {
        int start = out.size();
        for (int from = 0; from < rows.size(); from += PAGE_ROWS) {
            List<String[]> page = rows.subList(from, Math.min(rows.size(), from + PAGE_ROWS));
            ValuesWriter values = new PlainValuesWriter(1 << 10, 1 << 20, new HeapByteBufferAllocator());
            for (String[] row : page) {
                if (element.getType() == Type.DOUBLE) {
                    values.writeDouble(row[column].equals("NA") ? Double.NaN : Double.parseDouble(row[column]));
                } else {
                    values.writeBytes(Binary.fromString(row[column]));
                }
            }
            BytesInput bytes = values.getBytes();
            Util.writePageHeader(
                    new PageHeader(PageType.DATA_PAGE, (int) bytes.size(), (int) bytes.size())
                            .setData_page_header(
                                    new DataPageHeader(page.size(), Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                    out);
            bytes.writeAllTo(out);
        }
        int size = out.size() - start;
        return new ColumnChunk(start)
                .setMeta_data(new ColumnMetaData(
                        element.getType(),
                        List.of(Encoding.PLAIN),
                        List.of(element.getName()),
                        CompressionCodec.UNCOMPRESSED,
                        rows.size(),
                        size,
                        size,
                        start));
    }
}
