package io.tucket.formats.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.TextFile;
import io.tucket.formats.json.JsonMessages;
import io.tucket.formats.table.ConvertedTable;
import io.tucket.formats.table.CsvSniffer;
import io.tucket.formats.table.JsonTable;
import io.tucket.formats.table.Table;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;

/** A file whose kind of content is known. */
sealed interface OpenedFile {
    String ONE_DOCUMENT = "this is one JSON document; write its rows as an array of objects, as pandas does with"
            + " to_json(orient=\"records\"), or as one object per line";

    InputFile file();

    record Array(InputFile file) implements OpenedFile {}

    record AvroRecords(InputFile file) implements OpenedFile {}

    record JsonRecords(InputFile file, TextFile text) implements OpenedFile {}

    record OfTable(InputFile file, Table table) implements OpenedFile {}

    /** A member or a sheet that holds no table, as a page of notes does. */
    record Unreadable(InputFile file, BadInput cause) implements OpenedFile {}

    /**
     * Finds what the file holds.
     *
     * @throws BadInput with the cause, if the file is unusable and no part of another
     */
    static OpenedFile of(InputFile file, TableOptions options) throws IOException {
        try {
            return switch (file.kind()) {
                case NPY -> new Array(file);
                case AVRO -> new AvroRecords(file);
                case TEXT -> ofText(TextFile.of(file, options.encoding()), options);
                case JSON_ROWS -> ofText(TextFile.of(file, UTF_8), options);
                case SHEET -> new OfTable(file, CsvSniffer.open(new TextFile(file, UTF_8), options));
                case CELLS -> new OfTable(file, ConvertedTable.open(file));
                case PACKED -> throw new IllegalArgumentException(file.name() + " has not been converted");
            };
        } catch (BadInput e) {
            if (file.isPart()) {
                return new Unreadable(file, e);
            }
            throw e;
        }
    }

    private static OpenedFile ofText(TextFile text, TableOptions options) throws IOException {
        List<String> head;
        try (BufferedReader in = text.open()) {
            head = in.lines()
                    .filter(line -> !line.isBlank())
                    .limit(3)
                    .map(String::strip)
                    .toList();
        }
        if (head.isEmpty()) {
            throw text.file().refusal("it is empty");
        }
        if (head.get(0).equals("{")) {
            throw text.file().refusal(ONE_DOCUMENT);
        }
        boolean isJson = head.stream().anyMatch(line -> line.startsWith("{"));
        if (isJson
                && options.values() == null
                && head.stream().anyMatch(line -> JsonMessages.isData(line.getBytes(UTF_8)))) {
            return new JsonRecords(text.file(), text);
        }
        Table table = isJson ? new JsonTable(text) : CsvSniffer.open(text, options);
        if (isJson && head.size() == 1 && isDocument(table.columns(), head.get(0))) {
            throw text.file().refusal(ONE_DOCUMENT);
        }
        return new OfTable(text.file(), table);
    }

    /** Whether a file's only object is no row, but has the rows under numbers or in an array. */
    private static boolean isDocument(List<String> keys, String line) {
        boolean isNumbered = keys.stream().allMatch(key -> key.matches("(?s).*\\.\\d+|\\d+\\..*"));
        return (isNumbered && !keys.isEmpty())
                || (keys.stream().noneMatch(Names::isTime) && line.matches("(?s).*\":\\s*\\[\\s*[\\[{].*"));
    }
}
