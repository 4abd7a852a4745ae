package io.tucket.formats.input;

import io.tucket.wire.DataRecords;
import io.tucket.wire.UntrustedAvro;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import java.util.function.ObjLongConsumer;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.specific.SpecificRecordBase;

/** Reads an Avro container of Tucket's data records. */
public final class AvroFile {
    private AvroFile() {}

    /** Gives each reading, slice, flush or definition with its number, from 1. */
    public static void read(InputFile file, ObjLongConsumer<SpecificRecordBase> records) throws IOException {
        try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file.content()))) {
            long number = 0;
            DataFileStream<Object> blocks =
                    guarded(file, () -> new DataFileStream<>(bytes, new GenericDatumReader<>()));
            Schema schema = blocks.getSchema();
            while (guarded(file, blocks::hasNext)) {
                long count = blocks.getBlockCount();
                ByteBuffer block = guarded(file, blocks::nextBlock).slice();
                for (long i = 0; i < count; i++) {
                    records.accept(
                            guarded(
                                    file,
                                    () -> DataRecords.content(
                                            UntrustedAvro.next(block, schema, DataRecords.empty(schema)))),
                            ++number);
                }
            }
            requireWhole(file);
        }
    }

    /** Avro's reader takes a cut-off block for the end. A whole file ends with the sync marker of its header. */
    private static void requireWhole(InputFile file) throws IOException {
        try (DataFileReader<Object> reader =
                new DataFileReader<>(file.content().toFile(), new GenericDatumReader<>())) {
            while (reader.hasNext()) {
                reader.nextBlock();
            }
            if (reader.previousSync() != Files.size(file.content())) {
                throw file.refusal("this Avro file is truncated");
            }
        }
    }

    private static <T> T guarded(InputFile file, Callable<T> read) {
        try {
            return read.call();
        } catch (Exception | OutOfMemoryError | NoClassDefFoundError e) {
            // The container's reader allocates a block's claimed size at once, and loads its codec by name.
            throw file.refusal("this Avro file is damaged, or not one of Tucket's: " + e.getMessage());
        }
    }
}
