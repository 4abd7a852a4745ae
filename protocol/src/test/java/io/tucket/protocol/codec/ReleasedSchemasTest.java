package io.tucket.protocol.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.DefinitionAction;
import io.tucket.avro.NumberType;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReleasedSchemasTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "Reading",
                "Slice",
                "Flush",
                "Definition",
                "Query",
                "Origin",
                "Answer",
                "DeadLetter",
                "DataMessage",
                "ControlMessage",
                "ExportedNode",
                "Withdrawal"
            })
    void oldAndNewReadEachOther(String name) throws ReflectiveOperationException, IOException {
        Schema current = SpecificData.get().getSchema(Class.forName("io.tucket.avro." + name));
        if (Objects.equals(System.getProperty("tucket.regenerate"), "schemas")) {
            for (String root : List.of("src/main/resources", "target/classes")) {
                Path folder = Path.of("../avro-schemas", root, "io/tucket/wire/released/" + StoredRecords.FORMAT);
                Files.writeString(Files.createDirectories(folder).resolve(name + ".avsc"), current + "\n");
            }
        }
        for (int format = name.equals("Withdrawal") ? 2 : 1; format <= StoredRecords.FORMAT; format++) {
            Schema released = ReleasedSchemas.of(format, name).orElseThrow();
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(current, released)
                            .getResult()
                            .getIncompatibilities())
                    .isEmpty();
            // Format 1 has no withdrawal, the fifth kind of data. Its readers must not take one for another kind.
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(released, current)
                            .getResult()
                            .getIncompatibilities())
                    .extracting(SchemaCompatibility.Incompatibility::getLocation)
                    .isEqualTo(format == 1 && name.equals("DataMessage") ? List.of("/fields/0/type/4") : List.of());
        }
        assertThat(SchemaNormalization.toParsingForm(current))
                .as("a changed schema needs a new format")
                .isEqualTo(SchemaNormalization.toParsingForm(
                        ReleasedSchemas.of(StoredRecords.FORMAT, name).orElseThrow()));
    }

    @Test
    void everyEnumCanGrow() {
        assertThat(List.of(
                        Status.getClassSchema(),
                        QueryKind.getClassSchema(),
                        DefinitionAction.getClassSchema(),
                        DeadLetterReason.getClassSchema(),
                        NumberType.getClassSchema()))
                .allSatisfy(schema -> assertThat(schema.getEnumDefault()).isEqualTo("UNKNOWN"));
    }
}
