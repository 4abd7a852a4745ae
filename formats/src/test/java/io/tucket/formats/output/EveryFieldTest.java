package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.NumberArray;
import io.tucket.avro.NumberType;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Numbers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Walks the Answer schema, changes each field alone, and expects the output to change. A field that the samples lack
 * gets a value made up from its type, so a new field fails here until the formats write it.
 */
class EveryFieldTest {
    /** They carry the parts of a large answer, which are joined before any format sees it. */
    private static final List<String> OF_PARTS = List.of("part", "parts", "chunk", "checksum");

    @TempDir
    Path folder;

    private interface Format {
        Object write(Answer answer) throws IOException;
    }

    @Test
    void aFolderOfCsvHoldsEveryField() throws IOException {
        assertThat(dropped(this::csvFolder)).containsExactlyElementsOf(OF_PARTS);
    }

    @Test
    void anNpzArchiveHoldsEveryField() throws IOException {
        assertThat(dropped(EveryFieldTest::npz)).containsExactlyElementsOf(OF_PARTS);
    }

    @Test
    void jsonHoldsEveryField() throws IOException {
        assertThat(dropped(Json::text)).isEmpty();
    }

    @Test
    void avroHoldsEveryField() throws IOException {
        assertThat(dropped(answer -> {
                    ByteArrayOutputStream out = new ByteArrayOutputStream();
                    SampleAnswers.write(AnswerWriter.avro(out), answer);
                    try (DataFileStream<Answer> in = new DataFileStream<>(
                            new ByteArrayInputStream(out.toByteArray()), new SpecificDatumReader<>(Answer.class))) {
                        return Json.text(in.next());
                    }
                }))
                .isEmpty();
    }

    /** The worst sensors are among the rows of all sensors. Readings have a column per feature, and none for that mode. */
    @Test
    void oneCsvTableLacksOnlyWhatHasNoPlaceInIt() throws IOException {
        assertThat(dropped(answer -> {
                    ByteArrayOutputStream out = new ByteArrayOutputStream();
                    SampleAnswers.write(CsvTables.together(out), answer);
                    return out.toString(ISO_8859_1);
                }))
                .filteredOn(path -> !OF_PARTS.contains(path) && !path.startsWith("sensors.worst."))
                .containsExactly(
                        "core.values",
                        "factors.strengths",
                        "stats.backend",
                        "stats.hits",
                        "stats.computeMicros",
                        "modes");
    }

    private Object csvFolder(Answer answer) throws IOException {
        Path tables = Files.createTempDirectory(folder, "tables");
        SampleAnswers.write(CsvTables.inFolder(tables), answer);
        Map<Path, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(tables)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put(file.getFileName(), Files.readString(file));
            }
        }
        return files;
    }

    private static Object npz(Answer answer) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SampleAnswers.write(new NpzWriter(out), answer);
        Map<String, NpyArray> arrays = new TreeMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(out.toByteArray()))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                arrays.put(entry.getName().replaceFirst(".*/", ""), NpyArray.read(zip.readAllBytes()));
            }
        }
        return arrays;
    }

    /** The paths of the fields whose change does not show. */
    private static List<String> dropped(Format format) throws IOException {
        Answer decomposition = SampleAnswers.withAllFindings("x");
        decomposition.setSequence(4L);
        Map<String, Answer> others = Map.of(
                "readings", SampleAnswers.readings("x", 0),
                "modes", SampleAnswers.readings("x", 0),
                "alerts", SampleAnswers.alerts("x"));
        List<String> dropped = new ArrayList<>();
        for (Schema.Field field : Answer.getClassSchema().getFields()) {
            Answer sample = others.getOrDefault(field.name(), decomposition);
            sample.put(field.pos(), filled(field.schema(), sample.get(field.pos())));
            Object before = format.write(sample);
            for (List<String> path : paths(field).toList()) {
                Answer changed = (Answer) changed(Answer.getClassSchema(), sample, path);
                if (format.write(changed).equals(before)) {
                    dropped.add(String.join(".", path));
                }
            }
        }
        return dropped;
    }

    /** An array's shape and element type cannot change alone. The tests of each format check them. */
    private static Stream<List<String>> paths(Schema.Field field) {
        Schema type = innermost(field.schema());
        if (type.getType() != Schema.Type.RECORD) {
            return Stream.of(List.of(field.name()));
        }
        boolean ofArray = List.of("NumberArray", "Factor", "Scaling").contains(type.getName());
        return type.getFields().stream()
                .filter(inner -> !ofArray || !List.of("shape", "type").contains(inner.name()))
                .flatMap(EveryFieldTest::paths)
                .map(path ->
                        Stream.concat(Stream.of(field.name()), path.stream()).toList());
    }

    private static Schema innermost(Schema type) {
        return switch (type.getType()) {
            case UNION -> innermost(type.getTypes().get(1));
            case ARRAY -> innermost(type.getElementType());
            case MAP -> innermost(type.getValueType());
            default -> type;
        };
    }

    /** The value, with something made up for each absent field and empty list. Of a list, only the last item is filled. */
    private static Object filled(Schema type, Object value) {
        return switch (type.getType()) {
            case UNION -> filled(type.getTypes().get(1), value);
            case RECORD -> {
                IndexedRecord record = (IndexedRecord) (value != null ? value : newRecord(type));
                type.getFields().forEach(each -> record.put(each.pos(), filled(each.schema(), record.get(each.pos()))));
                yield record;
            }
            case ARRAY -> {
                List<Object> items = new ArrayList<>(value == null ? List.of() : (List<?>) value);
                items.add(filled(type.getElementType(), items.isEmpty() ? null : items.remove(items.size() - 1)));
                yield items;
            }
            case MAP -> Map.of("key", filled(type.getValueType(), null));
            default -> value != null ? value : madeUp(type);
        };
    }

    private static Object newRecord(Schema type) {
        return type.getName().equals("NumberArray")
                ? new NumberArray(List.of(1), NumberType.FLOAT64, Numbers.toBytes(new double[] {0.5}))
                : SpecificData.get().newRecord(null, type);
    }

    private static Object madeUp(Schema type) {
        return switch (type.getType()) {
            case ENUM -> SpecificData.get().createEnum(type.getEnumSymbols().get(0), type);
            case STRING -> "text";
            case BYTES -> ByteBuffer.wrap(new byte[] {1, 2, 3, 4, 5, 6, 7, 8});
            case INT -> 1;
            case LONG -> 1L;
            case DOUBLE -> 0.5;
            case BOOLEAN -> true;
            default -> throw new AssertionError("no value can be made up for " + type);
        };
    }

    /** A copy that differs at the path. Of a list, the last item differs. */
    private static Object changed(Schema type, Object value, List<String> path) {
        return switch (type.getType()) {
            case UNION -> changed(type.getTypes().get(1), value, path);
            case RECORD -> {
                IndexedRecord copy = (IndexedRecord) SpecificData.get().deepCopy(type, value);
                Schema.Field field = type.getField(path.get(0));
                copy.put(field.pos(), changed(field.schema(), copy.get(field.pos()), path.subList(1, path.size())));
                yield copy;
            }
            case ARRAY -> {
                List<Object> items = new ArrayList<>((List<?>) value);
                items.add(changed(type.getElementType(), items.remove(items.size() - 1), path));
                yield items;
            }
            case MAP -> Map.of("key", changed(type.getValueType(), ((Map<?, ?>) value).get("key"), path));
            case ENUM ->
                SpecificData.get()
                        .createEnum(
                                type.getEnumSymbols().get(type.getEnumOrdinal(value.toString()) == 0 ? 1 : 0), type);
            case BYTES -> {
                byte[] bytes = Numbers.bytes((ByteBuffer) value);
                Arrays.fill(bytes, 0, Double.BYTES, (byte) 0);
                yield ByteBuffer.wrap(bytes);
            }
            case STRING -> value + "x";
            // A whole number may be that of a row or a component, so it must stay small.
            case INT -> value.equals(0) ? 1 : 0;
            case LONG -> (Long) value + 1;
            case DOUBLE -> (Double) value + 1;
            case BOOLEAN -> !(Boolean) value;
            default -> throw new AssertionError("no change is known for " + type);
        };
    }
}
