package io.tucket.converters.parquet;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Reads the pages of one column in one row group as they are needed, so that the group's size does not matter. */
final class ChunkPages implements PageReader {
    private final ColumnMetaData chunk;
    private final PageBudget budget;
    private final InputStream in;
    private final long fileSize;
    private @Nullable PageHeader first;
    private @Nullable DictionaryPage dictionary;
    private int lastPageBytes;

    ChunkPages(FileChannel channel, ColumnMetaData chunk, PageBudget budget) throws IOException {
        this.chunk = chunk;
        this.budget = budget;
        fileSize = channel.size();
        long start =
                chunk.getDictionary_page_offset() > 0 && chunk.getDictionary_page_offset() < chunk.getData_page_offset()
                        ? chunk.getDictionary_page_offset()
                        : chunk.getData_page_offset();
        in = new BufferedInputStream(new FileRange(channel, start, fileSize), 1 << 10);
        PageHeader header = Util.readPageHeader(in);
        if (header.isSetDictionary_page_header()) {
            int count = header.getDictionary_page_header().getNum_values();
            byte[] values = PageCodecs.unpack(chunk.getCodec(), packed(header, 0), header.getUncompressed_page_size());
            if (count < 0 || count > 8L * values.length) {
                throw new IOException("a dictionary of " + values.length + " bytes claims " + count + " values");
            }
            dictionary = new DictionaryPage(
                    BytesInput.from(values),
                    count,
                    encoding(header.getDictionary_page_header().getEncoding()));
        } else {
            first = header;
        }
    }

    private byte[] packed(PageHeader header, int freed) throws IOException {
        int size = header.getCompressed_page_size();
        if (size < 0 || size > fileSize || header.getUncompressed_page_size() < 0) {
            throw new IOException("a page claims more bytes than the file has");
        }
        budget.take(header.getUncompressed_page_size(), freed);
        byte[] packed = new byte[size];
        if (in.readNBytes(packed, 0, size) < size) {
            throw new EOFException();
        }
        if (header.isSetCrc()) {
            CRC32 crc = new CRC32();
            crc.update(packed);
            if ((int) crc.getValue() != header.getCrc()) {
                throw new IOException("a page's checksum is wrong");
            }
        }
        return packed;
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        return dictionary;
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public DataPage readPage() {
        try {
            while (true) {
                PageHeader header = first != null ? first : Util.readPageHeader(in);
                first = null;
                byte[] packed = packed(header, lastPageBytes);
                lastPageBytes = header.getUncompressed_page_size();
                if (header.isSetData_page_header()
                        && header.getData_page_header().getNum_values() > 0) {
                    return pageV1(header.getData_page_header(), packed, lastPageBytes);
                } else if (header.isSetData_page_header_v2()
                        && header.getData_page_header_v2().getNum_values() > 0) {
                    return pageV2(header.getData_page_header_v2(), packed, lastPageBytes);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DataPage pageV1(DataPageHeader header, byte[] packed, int size) throws IOException {
        return new DataPageV1(
                BytesInput.from(PageCodecs.unpack(chunk.getCodec(), packed, size)),
                header.getNum_values(),
                size,
                null,
                encoding(header.getRepetition_level_encoding()),
                encoding(header.getDefinition_level_encoding()),
                encoding(header.getEncoding()));
    }

    /** The levels come first, and are never compressed. */
    private DataPage pageV2(DataPageHeaderV2 header, byte[] packed, int size) throws IOException {
        int repetition = header.getRepetition_levels_byte_length();
        int levels = repetition + header.getDefinition_levels_byte_length();
        boolean isCompressed = !header.isSetIs_compressed() || header.isIs_compressed();
        byte[] values = PageCodecs.unpack(
                isCompressed ? chunk.getCodec() : CompressionCodec.UNCOMPRESSED,
                Arrays.copyOfRange(packed, levels, packed.length),
                size - levels);
        return DataPageV2.uncompressed(
                header.getNum_rows(),
                header.getNum_nulls(),
                header.getNum_values(),
                BytesInput.from(packed, 0, repetition),
                BytesInput.from(packed, repetition, levels - repetition),
                encoding(header.getEncoding()),
                BytesInput.from(values),
                null);
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
        return Encoding.valueOf(stored.name());
    }
}
