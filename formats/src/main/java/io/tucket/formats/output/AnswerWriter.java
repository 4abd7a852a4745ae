package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.formats.json.Json;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;

/** Takes answers one at a time. Closing it completes the output, and leaves the stream open. */
public interface AnswerWriter extends Closeable {
    void write(Answer answer) throws IOException;

    @Override
    default void close() throws IOException {}

    static AnswerWriter jsonLines(OutputStream out) {
        return answer -> {
            Json.writeLine(answer, out);
            out.flush();
        };
    }

    static AnswerWriter avro(OutputStream out) throws IOException {
        DataFileWriter<Answer> container = new DataFileWriter<>(new SpecificDatumWriter<>(Answer.class));
        container.create(Answer.getClassSchema(), out);
        return new AnswerWriter() {
            @Override
            public void write(Answer answer) throws IOException {
                container.append(answer);
            }

            @Override
            public void close() throws IOException {
                container.flush();
            }
        };
    }
}
