package io.tucket.job.files;

import io.tucket.avro.Origin;
import io.tucket.formats.json.ByteLines;
import io.tucket.formats.json.JsonMessages;
import io.tucket.job.Decoding;
import io.tucket.state.Codec;
import io.tucket.wire.Inbound;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.impl.StreamFormatAdapter;
import org.apache.flink.connector.file.src.reader.BulkFormat;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a watched file line by line. A bulk format, because only that is told the file's name. */
record JsonLinesFormat(boolean control) implements BulkFormat<Inbound, FileSourceSplit> {
    @Override
    public BulkFormat.Reader<Inbound> createReader(Configuration settings, FileSourceSplit split) throws IOException {
        return adapter(split).createReader(settings, split);
    }

    @Override
    public BulkFormat.Reader<Inbound> restoreReader(Configuration settings, FileSourceSplit split) throws IOException {
        return adapter(split).restoreReader(settings, split);
    }

    private StreamFormatAdapter<Inbound> adapter(FileSourceSplit split) {
        return new StreamFormatAdapter<>(new OneFile(split.path().toString(), control));
    }

    @Override
    public boolean isSplittable() {
        return false;
    }

    @Override
    public TypeInformation<Inbound> getProducedType() {
        return Codec.INBOUND;
    }

    private static final class OneFile extends SimpleStreamFormat<Inbound> {
        private static final long serialVersionUID = 1;
        private final String file;
        private final boolean control;

        OneFile(String file, boolean control) {
            this.file = file;
            this.control = control;
        }

        @Override
        public StreamFormat.Reader<Inbound> createReader(Configuration settings, FSDataInputStream stream) {
            ByteLines lines = new ByteLines(stream);
            return new StreamFormat.Reader<>() {
                @Override
                public @Nullable Inbound read() throws IOException {
                    byte[] line = lines.next();
                    return line == null
                            ? null
                            : Decoding.of(
                                    line,
                                    new Origin(null, null, null, file, lines.number()),
                                    true,
                                    control ? JsonMessages::control : JsonMessages::data);
                }

                @Override
                public void close() throws IOException {
                    stream.close();
                }
            };
        }

        @Override
        public TypeInformation<Inbound> getProducedType() {
            return Codec.INBOUND;
        }
    }
}
