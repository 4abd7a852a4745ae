package io.tucket.gateway;

import io.tucket.avro.Answer;
import io.tucket.formats.output.AnswerWriter;
import io.tucket.formats.output.CsvTables;
import io.tucket.protocol.codec.AnswerContainer;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** How the answers of one response are encoded. */
sealed interface AnswerFormat {
    String AVRO = "application/avro";
    String CSV = "text/csv";

    String type();

    /** Encodes the answers. It throws {@link HttpError} if the memory runs out. */
    Payload encode(List<Answer> answers, MemoryBudget.Account account);

    /** The format of a response with this code. */
    default AnswerFormat forCode(int code) {
        return this;
    }

    /** Avro or CSV if the client prefers it, and otherwise JSON, even for a client that asks for none of them. */
    static AnswerFormat accepted(Exchange exchange, Function<List<Answer>, Object> toJson) {
        for (String accepted : exchange.acceptedTypes()) {
            String type = accepted.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
            if (type.equals(AVRO)) {
                return new AsAvro();
            }
            if (type.equals(CSV)) {
                return new AsCsv(new AsJson(toJson));
            }
            if (type.equals(Exchange.JSON) || type.equals("application/*") || type.equals("*/*")) {
                break;
            }
        }
        return new AsJson(toJson);
    }

    /** One JSON value, which the function makes of the answers. */
    record AsJson(Function<List<Answer>, Object> toJson) implements AnswerFormat {
        @Override
        public String type() {
            return Exchange.JSON;
        }

        @Override
        public Payload encode(List<Answer> answers, MemoryBudget.Account account) {
            return Payload.json("", toJson.apply(answers), "", account);
        }
    }

    /** One table, as the command writes it. A table has no place for a refusal, so that comes in another format. */
    record AsCsv(AnswerFormat refusals) implements AnswerFormat {
        @Override
        public AnswerFormat forCode(int code) {
            return code == 200 ? this : refusals;
        }

        @Override
        public String type() {
            return CSV + "; charset=utf-8";
        }

        @Override
        public Payload encode(List<Answer> answers, MemoryBudget.Account account) {
            return Payload.written(account, out -> {
                AnswerWriter table = CsvTables.together(out);
                for (Answer answer : answers) {
                    table.write(answer);
                }
                table.close();
            });
        }
    }

    /** A container file with a record for each answer. */
    record AsAvro() implements AnswerFormat {
        @Override
        public String type() {
            return AVRO;
        }

        @Override
        public Payload encode(List<Answer> answers, MemoryBudget.Account account) {
            return Payload.ofParts(answers.size(), at -> AnswerContainer.block(answers.get(at), at == 0), account);
        }
    }
}
